"""What a file's name promises, so that no output replaces a file of another kind."""

import os
import re
from enum import Enum
from pathlib import Path

from armourcalc.codes import Code
from armourcalc.problems import input_error

# Endings that promise a format. Any other, such as .txt or .log, promises nothing.
_KNOWN = re.compile(
    r"\.(toml|csv|json|xls[xmb]?|od[stp]|numbers|docx?|rtf|pptx?|x?html?|xml|ya?ml"
    r"|pdf|png|svg|jpe?g|gif|tiff?|bmp|webp|eps"
    r"|parquet|feather|mat|np[yz]|h5|hdf5|nc|pkl|pickle|db|sqlite3?|zip|gz|bz2|xz|7z|tar)"
)


class Content(Enum):
    """A kind of output. Its value lists the endings that suit it."""

    RESULTS = (".csv", ".json", ".txt")
    CSV = (".csv",)
    JSON = (".json",)
    TOML = (".toml",)
    XML = (".xml",)
    HTML = (".html", ".htm")
    PICTURE = (".png", ".svg", ".pdf")


def refuse_misleading_name(path: Path | None, content: Content) -> None:
    """Raise an error if this name, or the file that it links to, promises another format."""
    for name in (str(path), os.path.realpath(path)) if path else ():
        suffix = Path(name.rstrip(". ")).suffix.lower()  # Windows drops dots and spaces there
        if _KNOWN.fullmatch(suffix) and suffix not in content.value:
            message = (
                f"the name promises a {suffix} file, and this output is not one. "
                f"End the name with {' or '.join(content.value)}."
            )
            raise input_error(str(path), message, code=Code.FILE_NAME)

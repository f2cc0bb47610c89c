"""Where bytes go: standard output, or a file that appears whole or not at all."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from armourcalc.faults import CableError, refusal


class Destination:
    def __init__(self, stream: BinaryIO, name: str, encoding: str = "utf-8") -> None:
        self._stream, self._name, self.encoding = stream, name, encoding
        self.is_terminal = stream.isatty()
        self.reader_left = False

    def write(self, data: bytes | memoryview) -> None:
        """After a pipe has closed, writing does nothing."""
        rest = memoryview(data)
        try:
            while rest and not self.reader_left:
                rest = rest[self._stream.write(rest) :]
            self._stream.flush()
        except BrokenPipeError:
            self.reader_left = True
        except OSError as error:
            raise _unwritable(self._name, error) from None

    def write_text(self, text: str) -> None:
        self.write(text.encode(self.encoding, errors="backslashreplace"))


def standard_output() -> Destination:
    return Destination(sys.stdout.buffer, "standard output", sys.stdout.encoding)


def refuse_overwriting(outputs: Iterable[Path | None], inputs: Iterable[str | Path]) -> None:
    """No output may be an input, or another output, under any of its names."""
    taken = [Path(path) for path in inputs]
    for output in filter(None, outputs):
        for other in taken:
            if _same_file(output, other):
                raise refusal(str(output), "would overwrite an input or another output. Rename it.")
        taken.append(output)


def _same_file(output: Path, other: Path) -> bool:
    try:
        if str(other) == "-":
            return output.is_file() and os.path.samestat(
                output.stat(), os.fstat(sys.stdin.fileno())
            )
        return output.samefile(other) and output.is_file()
    except (OSError, ValueError):
        return os.path.realpath(output) == os.path.realpath(other)


@contextmanager
def destination(path: Path | None) -> Iterator[Destination]:
    """The file takes its name only when the block ends well. None is standard output."""
    if path is None or str(path) in ("-", "/dev/stdout"):
        yield standard_output()
        return
    with ExitStack() as cleanup:
        try:
            # A device or a pipe cannot be replaced, and holds nothing to lose.
            direct = path.exists() and not path.is_file()
            target = path if direct else Path(os.path.realpath(path))
            staged = (
                target if direct else target.with_name(f".armourcalc-{os.urandom(6).hex()}.tmp")
            )
            if not direct:
                cleanup.callback(_discard, staged)
            stream = cleanup.enter_context(open(staged, "wb", buffering=0))
        except OSError as error:
            raise _unwritable(str(path), error) from None
        yield Destination(stream, str(path))
        try:
            stream.close()
            if not direct:
                if target.exists():
                    staged.chmod(target.stat().st_mode)
                staged.replace(target)
        except OSError as error:
            raise _unwritable(str(path), error) from None


def _discard(staged: Path) -> None:
    with suppress(OSError):
        staged.unlink()


def _unwritable(name: str, error: OSError) -> CableError:
    mend = "Check that its folder exists, is writable and has room."
    return refusal(name, f"cannot be written: {error.strerror}. {mend}")

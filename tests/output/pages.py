"""Writing a report, and reading its HTML."""

import html
import re
import shlex
from contextlib import nullcontext
from unittest import mock

from armourcalc.output.report import chapter
from tests.support import run


def without_pictures():
    """Drawing takes longer than all else in a small report."""
    return mock.patch.object(chapter, "_picture", return_value=chapter.Picture("", ""))


def written(path, *arguments, exit_code=0, pictures=False):
    with nullcontext() if pictures else without_pictures():
        result = run("report", *arguments, "-o", path)
    assert result.exit_code == exit_code, result.stderr
    return path.read_text(encoding="utf-8")


def text_in(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def section(page, name):
    return page.partition(f'id="{name}"')[2].partition("</section>")[0]


def rows_in(markup):
    rows = re.findall(r"(?s)<tr.*?</tr>", markup)
    return [[text_in(cell) for cell in re.findall(r"(?s)<t[dh][ >].*?</t[dh]>", r)] for r in rows]


def options_in(worked):
    """The options with which a worked rating says that `rating` gives its result."""
    return shlex.split(text_in("".join(re.findall("<code>(--.*?)</code>", worked))))

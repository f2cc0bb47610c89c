"""Checksums of the files that a cable was read from."""

import hashlib
from pathlib import Path
from typing import NamedTuple

from armourcalc.cable.cable import Cable
from armourcalc.files.cable.cable_file import input_files
from armourcalc.files.cable.write import cable_text


class Checksum(NamedTuple):
    """A file's name, and the SHA-256 of its bytes in hexadecimal digits."""

    name: str
    sha256: str


def checksums(cable: Cable) -> list[Checksum]:
    """One for the cable's own file, and one for each other file that can be read.

    A cable from a pipe or from a text has no file, so its checksum is that of its keys.
    """
    checksums = [_of_file(name) for name in (cable.source, *input_files(cable))]
    keys = hashlib.sha256(cable_text(cable, "").encode()).hexdigest()
    return [
        checksums[0] or Checksum(f"{cable.source}, its keys as read", keys),
        *filter(None, checksums[1:]),
    ]


def _of_file(name: str) -> Checksum | None:
    try:
        if not Path(name).is_file():
            return None
        with open(name, "rb") as file:
            return Checksum(name, hashlib.file_digest(file, "sha256").hexdigest())
    except OSError:  # the study that needs this file reports it
        return None

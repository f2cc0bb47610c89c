"""Findings over a whole sweep: each kind once, with its first design and a count."""

from collections.abc import Iterable
from dataclasses import dataclass

from armourcalc.cable.findings import Finding
from armourcalc.studies.grid import Block


@dataclass
class Tallied:
    key: str
    message: str
    first: Block  # of one design
    count: int


Tally = dict[tuple[str, str], Tallied]


def tally_of(findings: Iterable[Finding], block: Block) -> Tally:
    """A finding that several models share counts each design once."""
    merged: dict[tuple[str, str], list[Finding]] = {}
    for finding in findings:
        if finding.applies.any():
            merged.setdefault((finding.key, finding.template), []).append(finding)
    tally = {}
    for kind, (finding, *others) in merged.items():
        applies, index = finding.applies, block.first(finding.applies)
        for other in others:
            applies = applies | other.applies
        message = finding.message(block.shape, index)
        tally[kind] = Tallied(finding.key, message, block.one(index), block.count(applies))
    return tally


def add_tally(total: Tally, more: Tally) -> None:
    for kind, entry in more.items():
        if kind in total:
            total[kind].count += entry.count
        else:
            total[kind] = entry

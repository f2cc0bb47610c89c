"""How `impedance` is shown."""

from collections.abc import Iterator

from armourcalc.output.notes import zero_sequence_notes
from armourcalc.output.present import Presentation
from armourcalc.output.present.phrases import conditions, hottest_section_note
from armourcalc.output.words import amount, figure
from armourcalc.studies.run import StudyAnswer

_SEQUENCES = {"Positive": "", "Zero": "zero_"}
_ANSWERS = tuple(
    f"{prefix}{part}_ohm_per_km"
    for prefix in _SEQUENCES.values()
    for part in ("resistance", "reactance")
)


def _headline(result: StudyAnswer) -> Iterator[str]:
    for name, prefix in _SEQUENCES.items():
        r, x = (result.main.values[f"{prefix}{x}_ohm_per_km"] for x in ("resistance", "reactance"))
        yield f"{name} sequence: {figure(r, 'ohm/km')} + j{amount(x, 'ohm/km')}."


def _notes(result: StudyAnswer) -> Iterator[str]:
    yield f"The results are at {conditions(result.resolved)}."
    if result.resolved.link and len(result.resolved.route) > 1:
        yield "Each is the mean of the sections' values by length, at their own temperatures."
    else:
        yield from hottest_section_note(result)
    yield from zero_sequence_notes(result.resolved)


PRESENTATION = Presentation(_headline, _notes, _ANSWERS)

"""How `lambda2` is shown."""

from collections.abc import Iterator

from armourcalc.output.present import Presentation
from armourcalc.output.present.phrases import conditions, hottest_section_note, said
from armourcalc.output.words import figure
from armourcalc.studies.engine.evaluate import DesignResults
from armourcalc.studies.run import StudyAnswer


def _headline(result: StudyAnswer) -> Iterator[str]:
    yield f"lambda2: {said(result.main, 'lambda2')} at {conditions(result.resolved)}."
    if result.comparison.ours and result.comparison.standard:
        yield from _ratio(result.comparison.ours, result.comparison.standard)


def _ratio(ours: DesignResults, theirs: DesignResults) -> Iterator[str]:
    design, standard = theirs.results.at_current.worst.construction.design, theirs.values["lambda2"]
    magnetic = any(layer.is_magnetic and layer.metal.conductivity_20 > 0 for layer in design.layers)
    if design.frequency > theirs.results.model.highest_hz or (magnetic and not standard):
        yield "The formula of IEC 60287 is out of its range here, so its lambda2 means nothing."
    elif not standard:
        yield "IEC 60287 gives this armour no loss."
    elif ours.values["lambda2"]:
        ratio = standard / ours.values["lambda2"]
        yield f"IEC 60287 gives {figure(standard)}, which is {ratio:.3g} times as much."


PRESENTATION = Presentation(_headline, hottest_section_note, ("lambda2", "lambda1"))

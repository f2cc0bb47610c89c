"""How `permeability` is shown."""

from collections.abc import Iterator

from armourcalc.output.present import Presentation
from armourcalc.output.present.phrases import conditions, hottest_section_note
from armourcalc.output.words import figure
from armourcalc.studies.engine.evaluate import by_layer
from armourcalc.studies.run import StudyAnswer


def _headline(result: StudyAnswer) -> Iterator[str]:
    layers = by_layer(result.main.values, len(result.resolved.cable.layers))
    for number, tube in enumerate(layers, 1):
        real, imag = tube["mu_effective_real"], tube["mu_effective_imag"]
        which = f" of layer {number}" if len(layers) > 1 else ""
        value = f"{figure(real)} {'+' if imag > 0 else '-'} j{figure(abs(imag))}"
        yield f"Effective permeability{which}: {value} at {conditions(result.resolved)}."


PRESENTATION = Presentation(
    _headline, hottest_section_note, ("mu_effective_real", "mu_effective_imag"), shows_heat=False
)

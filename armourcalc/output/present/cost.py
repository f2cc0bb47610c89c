"""How `cost` is shown."""

from collections.abc import Iterator

from armourcalc.catalogue.cost import CABLE, LOSS, TOTAL
from armourcalc.numerics.arrays import required
from armourcalc.output.present import Presentation
from armourcalc.output.present.phrases import conditions, each_cable, said
from armourcalc.studies.run import StudyResult


def _headline(result: StudyResult) -> Iterator[str]:
    currency = result.resolved.cable.values.get("cost.currency")
    total, cable, loss = (
        f"{said(result.main, name)} {currency or ''}".strip() for name in (TOTAL, CABLE, LOSS)
    )
    yield f"Total cost: {total}{each_cable(result)}."
    yield f"The cable costs {cable}, and its loss {loss}."


def _notes(result: StudyResult) -> Iterator[str]:
    resolved = result.resolved
    energy, years, rate = (
        resolved.cable.values.get(f"cost.{name}", 0)
        for name in ("energy_per_mwh", "years", "discount_percent")
    )
    length = 1e-3 * sum(one.item() for one in required(resolved.link).lengths)
    load = "the file's [load]" if resolved.load else f"{conditions(result)} all year"
    yield f"The costs are those of one cable over {length:.4g} km, at the file's own prices."
    yield (
        f"The loss is that under {load}, at {energy:g} a MWh for {years:g} years, discounted "
        f"at {rate:g} %."
    )


PRESENTATION = Presentation(
    _headline, _notes, (TOTAL, CABLE, LOSS), shows_route=True, shows_heat=False
)

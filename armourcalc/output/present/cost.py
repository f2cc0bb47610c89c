"""How `cost` is shown."""

from collections.abc import Iterator

from armourcalc.catalogue.cost import CABLE, LOSS, TOTAL
from armourcalc.numerics.arrays import required
from armourcalc.output.present import Presentation
from armourcalc.output.present.phrases import conditions, each_cable, said
from armourcalc.studies.run import StudyAnswer


def _money(amount: str, result: StudyAnswer) -> str:
    return f"{amount} {result.resolved.cable.values.get('cost.currency', '')}".strip()


def _headline(result: StudyAnswer) -> Iterator[str]:
    total, cable, loss = (_money(said(result.main, name), result) for name in (TOTAL, CABLE, LOSS))
    yield f"Total cost: {total}{each_cable(result)}."
    yield f"The cable costs {cable}, and its loss {loss}."


def _load(result: StudyAnswer) -> str:
    return "the load series" if result.resolved.load else f"{conditions(result.resolved)} all year"


def _notes(result: StudyAnswer) -> Iterator[str]:
    resolved = result.resolved
    energy, years, rate = (
        resolved.cable.values.get(f"cost.{name}", 0)
        for name in ("energy_per_mwh", "years", "discount_percent")
    )
    length = 1e-3 * sum(length.item() for length in required(resolved.link).lengths)

    yield f"The costs are those of one cable over {length:.4g} km, at the file's own prices."
    yield (
        f"The loss is that under {_load(result)}. It is priced at "
        f"{_money(f'{energy:g}', result)} per MWh for {years:g} years, and "
        f"discounted at {rate:g} % a year."
    )


PRESENTATION = Presentation(
    _headline,
    _notes,
    (TOTAL, CABLE, LOSS),
    shows_route=True,
    shows_heat=False,
)

"""How `rating` is shown."""

from collections.abc import Iterator

from armourcalc.catalogue.rating import RATING_A, SECTION, SHORT_CIRCUIT
from armourcalc.numerics.arrays import required
from armourcalc.output.present import Presentation
from armourcalc.output.present.phrases import limited_by, said
from armourcalc.physics.heat.circuit import Thermal
from armourcalc.studies.engine.compare import Gain
from armourcalc.studies.run import StudyAnswer


def _headline(result: StudyAnswer) -> Iterator[str]:
    ours, (_, _, gain, _), standard = result.main, result.comparison, result.comparison.standard
    yield f"Rating: {said(ours, RATING_A)}{limited_by(result, ours.values.get(SECTION, ''))}."
    if gain and standard:
        side = "under" if gain.whole < 0 else "over"
        yield f"That is {abs(gain.whole):.1f} % {side} IEC 60287's {said(standard, RATING_A)}."


def _notes(result: StudyAnswer) -> Iterator[str]:
    resolved = result.resolved
    if gain := result.comparison.gain:
        thermal = result.main.results.at_rating.worst.construction.thermal
        yield origin_of_gain(gain, required(thermal))
    place = ", in the section that limits it" if len(resolved.route) > 1 else ""
    yield f"The results are at the rating and {resolved.design.frequency.item():g} Hz{place}."
    if SHORT_CIRCUIT in result.main.results.findings:
        seconds = required(resolved.constructions[0].short_circuit).seconds.item()
        yield (
            f"The short-circuit ratings are adiabatic, for {seconds:g} s, and the lowest "
            "along the route."
        )


def origin_of_gain(gain: Gain, thermal: Thermal) -> str:
    """How much of the difference from IEC 60287 is due to the losses, and how much to T2."""
    if gain.from_losses is not None:
        return (
            f"Against IEC 60287, the losses give {gain.from_losses:+.1f} %, and T2 by conduction "
            f"{gain.whole - gain.from_losses:+.1f} %."
        )
    if thermal.stated_t2 is None or thermal.interior:
        which = "the same" if thermal.stated_t2 is None else "the stated"
        return f"All of the gain is from the losses, as both have {which} T2."
    return (
        "The gain rests on the stated T2, as there are no layers to compute it from. If that "
        "is IEC's T2, which is too low, the true gain is smaller."
    )


PRESENTATION = Presentation(
    _headline,
    _notes,
    (RATING_A, SECTION, "iec_rating_a", "conductor_short_circuit_ka", "sheath_short_circuit_ka"),
    shows_route=True,
)

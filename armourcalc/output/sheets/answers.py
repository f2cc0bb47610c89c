"""The sentences over a table, and those under it that compare its models."""

from collections.abc import Iterator

from armourcalc.columns import HIGHEST, HOTTEST_SECTION, LINK_SECTION, RATING, SECTION, Study
from armourcalc.numerics.arrays import required
from armourcalc.output.sheets.notes import why_absent
from armourcalc.output.words import amount, figure, label_of
from armourcalc.physics.heat.circuit import Thermal
from armourcalc.studies.cable.compare import Comparison, Gain
from armourcalc.studies.cable.evaluate import Evaluation


def answer_sentences(comparison: Comparison) -> Iterator[str]:
    """By the first model that is not the standard's, if there is one."""
    found, study = comparison.ours or comparison.found[0], comparison.study
    if study is Study.RATING:
        yield f"Rating: {_said(found, RATING)}{_limited_by(found, SECTION)}."
        if comparison.gain and comparison.standard:
            gain, theirs = comparison.gain.whole, _said(comparison.standard, RATING)
            side = "under" if gain < 0 else "over"
            yield f"That is {abs(gain):.1f} % {side} IEC 60287's {theirs}."
    elif study is Study.LOSS:
        yield f"Armour loss: {_said(found, 'armour_loss_w_per_m')} at {conditions(found)}."
    elif study is Study.LAMBDA2:
        yield f"lambda2: {_said(found, 'lambda2')} at {conditions(found)}."
        if comparison.ours and comparison.standard:
            yield from _lambda2_ratio(comparison.ours, comparison.standard)
    elif study is Study.ZERO_SEQUENCE:
        for name, prefix in (("Positive", ""), ("Zero", "zero_")):
            r, x = (found.values[f"{prefix}{x}_ohm_per_km"] for x in ("resistance", "reactance"))
            yield f"{name} sequence: {figure(r, 'ohm/km')} + j{amount(x, 'ohm/km')}."
    elif study is Study.LINK:
        yield f"Highest power: {_said(found, 'rating_mw')}{_limited_by(found, LINK_SECTION)}."
    elif study is Study.TRANSIENT:
        yield from _in_time(found)


def conditions(found: Evaluation) -> str:
    """The file's current, if it has one, and its frequency."""
    design = found.results.resolved.design
    hertz = f"{design.frequency.item():g} Hz"
    return hertz if design.current is None else f"{design.current.item():g} A and {hertz}"


def comparison_notes(comparison: Comparison) -> Iterator[str]:
    """Where a gain comes from, which model strays, and why one is absent."""
    if comparison.ours and comparison.gain:
        yield _origin_of(comparison.gain, required(comparison.ours.results.resolved.thermal))
    for model, percent in comparison.strays.items():
        off = f"{abs(percent):.0f} % {'low' if percent < 0 else 'high'}"
        accurate = required(model.more_accurate).name
        yield f"The armour loss by {model.name} is {off} here. Use {accurate}'s."
    if comparison.absent:
        yield why_absent(*comparison.absent)


def _said(found: Evaluation, name: str) -> str:
    return amount(found.values[name], label_of(name)[1])


def _limited_by(found: Evaluation, name: str) -> str:
    return f", limited by {found.values[name]}" if len(found.results.resolved.route) > 1 else ""


def _in_time(found: Evaluation) -> Iterator[str]:
    resolved, peak = found.results.resolved, found.results.findings[Study.DYNAMIC_RATING].detail
    several, unit = len(resolved.route) > 1, peak.load.shown_unit[0]
    place = f", in {found.values[HOTTEST_SECTION]}" if several else ""
    limit = required(resolved.thermal).max_conductor.item()
    yield f"Highest temperature: {_said(found, HIGHEST)}{place}. The limit is {limit:g}."
    limited = f", limited by {peak.section.item()}" if several else ""
    yield f"Highest allowed peak: {_said(found, f'dynamic_rating_{unit.lower()}')}{limited}."
    gain = "" if peak.gain is None else f", so this load may peak {peak.gain.item():.1f} % higher"
    yield f"The steady rating is {amount(peak.steady.item(), unit)}{gain}."


def _origin_of(gain: Gain, thermal: Thermal) -> str:
    if gain.from_losses is not None:
        return (
            f"Against IEC 60287, the losses give {gain.from_losses:+.1f} %, and T2 by conduction "
            f"{gain.whole - gain.from_losses:+.1f} %."
        )
    if thermal.stated_t2 is None or thermal.interior:
        which = "one" if thermal.stated_t2 is None else "the stated"
        return f"All of the gain is from the losses, as both have {which} T2."
    return (
        "The gain rests on the stated T2, as there are no layers to compute it from. If that "
        "is IEC's T2, which is too low, the true gain is smaller."
    )


def _lambda2_ratio(ours: Evaluation, theirs: Evaluation) -> Iterator[str]:
    design, standard = ours.results.resolved.design, theirs.values["lambda2"]
    magnetic = any(one.is_magnetic and one.metal.conductivity_20 > 0 for one in design.layers)
    if design.frequency > theirs.results.model.highest_hz or (magnetic and not standard):
        yield "The formula of IEC 60287 is out of its range here, so its lambda2 means nothing."
    elif not standard:
        yield "IEC 60287 gives this armour no loss."
    elif ours.values["lambda2"]:
        ratio = standard / ours.values["lambda2"]
        yield f"IEC 60287 gives {figure(standard)}, which is {ratio:.3g} times as much."

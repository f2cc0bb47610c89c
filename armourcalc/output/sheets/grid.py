"""What the tables of `link` and `transient` rest on."""

from collections.abc import Iterator

from armourcalc.columns import Study
from armourcalc.files.data.stamps import DAY
from armourcalc.numerics.arrays import required
from armourcalc.output.words import amount, input_figure
from armourcalc.studies.cable.evaluate import Evaluation
from armourcalc.studies.cable.load import ScaledLoad

_USUAL_RISE = 1.1  # of the voltage, which equipment is commonly made for
_LINES_NAMED = 5


def link_notes(found: Evaluation) -> Iterator[str]:
    """The line, and a sending voltage that deserves a look."""
    resolved = found.results.resolved
    link, held = required(resolved.link), 1e-3 * required(resolved.design.voltage).item()
    length = 1e-3 * sum(one.item() for one in link.lengths)
    yield (
        f"The link is {length:.4g} km long, and held at {held:g} kV at its far end. A reactor at "
        f"the sending end takes {100 * link.reactor_share.item():.4g} % of the charging power."
    )
    if "link_loss_mw" in found.values:
        yield f"The stated power is {1e-6 * required(link.power).item():g} MW."
    if found.values.get("sending_voltage_kv", 0) > _USUAL_RISE * held:
        yield "The sending voltage is over 10 % above that. Check that the equipment can take it."


def load_notes(found: Evaluation) -> Iterator[str]:
    """What was read, and what the temperatures leave out."""
    resolved = found.results.resolved
    load: ScaledLoad = found.results.findings[Study.DYNAMIC_RATING].detail.load
    series, (unit, size) = load.series, load.shown_unit
    source = series.source or "the list in load.values"
    source += f', column "{series.heading}"' if series.heading else ""
    yield f"Load: {source}, {f'in {load.unit}' if load.unit else 'scaled to its peak'}."
    span = (
        series.steps.span or f"{input_figure(len(load.shape) * load.step.item() / DAY)} days in all"
    )
    yield f"  {len(load.shape):,} steps of {load.step.item() / 60:g} minutes, {span}."
    mean, peak = (amount(one.item() / size, unit) for one in (load.mean, load.peak))
    initial = required(resolved.load).initial
    before = "it has repeated" if initial is None else f"{initial.item():g} A has flowed"
    yield f"  Mean {mean}, peak {peak}. Before its start, {before} for ever."
    if series.steps.clock_changes:
        yield f"  Its local clock changes {series.steps.clock_changes} time(s)."
    if lines := series.passed_over:
        named = ", ".join(map(str, lines[:_LINES_NAMED])) + ("..." if lines[_LINES_NAMED:] else "")
        yield f"  {len(lines)} line(s) of notes or headings are passed over: {named}."
    if load.is_power and resolved.link:
        yield from link_notes(found)
    elif load.is_power:
        yield "The sections have no lengths, so there is no charging current in these results."
    yield "Heat capacities are usual values. The ambient is constant, and soil does not dry out."

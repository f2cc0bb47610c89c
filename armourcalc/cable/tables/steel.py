"""The armour's permeability: a number, a curve, or unknown."""

import numpy as np

from armourcalc.cable.keys import Choice, Key, Table
from armourcalc.cable.table_reader import ALWAYS, TableReader, UnreadableError, to_six_digits
from armourcalc.cable.value_types import HIGHEST_PERMEABILITY, Number, Numbers, Permeability
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.front_end import command, option
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import PermeabilityCurve, is_magnetic

CONSTANT = "relative_permeability"
_FLUX = Numbers("Peak flux density along a wire, rising.", Number("", "T", 0, 3, {"mT": 1e-3}))
_REAL = Numbers("The real part.", Number("", "", 1, HIGHEST_PERMEABILITY))
_LOSS = Numbers(
    "The loss part, positive.",
    Number("", "", 0, HIGHEST_PERMEABILITY, if_negative="negative. Give it as positive."),
)
CURVE = Table(
    "permeability_curve",
    "The steel's own permeability against flux density, linear between points.",
    (Key("flux_density_t", _FLUX, True), Key("real", _REAL, True), Key("loss", _LOSS, True)),
)
STEEL = Choice(
    (
        Key(
            CONSTANT,
            Permeability('Write it as in "600-350j", or as a plain number.'),
            may_be_unknown=True,
        ),
        CURVE,
    ),
    required=False,
    exclusive=True,
)

_UNKNOWN_REAL, _UNKNOWN_LOSS_SHARE = (100, 600), 0.6
_STEEL_FROM = 10
_LEAST_USUAL_LOSS_SHARE = 0.005


def read_steel(table: TableReader) -> tuple[Array | None, PermeabilityCurve | None]:
    """The permeability, or with a curve a first guess at it; and the curve."""
    if table.has(CURVE.name):
        curve = _read_curve(table)
        _check_steel(table, CURVE.name, curve.permeability[:, None])
        return curve.permeability[:1], curve
    is_steel = table.value("material") == "steel" if table.has("material") else ALWAYS
    if not table.has(CONSTANT) and not is_steel.any():
        return table.assume(CONSTANT, 1).astype(complex), None
    if table.shares(CONSTANT) and not is_steel.all():
        # A lack, so that the file still opens and can be described.
        fix = "Remove it, as any other metal has 1, or give a value."
        table.reading.lack(Need.PERMEABILITY, table.key(CONSTANT), f'"unknown" is for steel. {fix}')
    if not table.has(CONSTANT):
        table.reading.lack(
            Need.PERMEABILITY,
            table.key(CONSTANT),
            f'missing. Add it, as in "600-350j", or {table.key(CURVE.name)}. '
            f'If you do not know it, write {CONSTANT} = "unknown", and use '
            f"{option('worst_case', True)} or {command('bounds')}.",
        )
        return None, None
    if (shares := table.shares(CONSTANT)) is None:
        permeability = table.value(CONSTANT).astype(complex)
    else:
        (low, high), (of_real, of_loss) = _UNKNOWN_REAL, shares
        real = to_six_digits(low * (high / low) ** of_real)
        permeability = real - 1j * to_six_digits(real * _UNKNOWN_LOSS_SHARE * of_loss)
        words = f"real part {low} to {high}, loss part 0 to {_UNKNOWN_LOSS_SHARE} of that"
        table.take_unknown(CONSTANT, permeability, words)
    _check_steel(table, CONSTANT, permeability[None], lossless_is_doubtful=shares is None)
    return permeability, None


def _read_curve(layer: TableReader) -> PermeabilityCurve:
    table = layer.reading.table(CURVE, layer.key(CURVE.name))
    arrays = {name: table.value(name) for name in CURVE.keys}
    flux, real, loss = arrays.values()
    if not len(flux) == len(real) == len(loss):
        lengths = ", ".join(f"{name} has {len(array)}" for name, array in arrays.items())
        fix = "Give each the same number of points."
        layer.reject(Code.BAD_VALUE, CURVE.name, f"arrays of unequal length: {lengths}. {fix}")
        raise UnreadableError
    if (stalls := np.diff(flux) <= 0).any():
        fix = "Sort the points by increasing flux density, each once."
        message = f"not rising at point {stalls.argmax() + 2}. {fix}"
        table.reject(Code.BAD_VALUE, "flux_density_t", message)
    layer.report(
        Code.FALLING_CURVE,
        CURVE.name,
        np.full(1, (np.diff(flux / np.hypot(real, loss)) < 0).any()),
        "H = B/mu falls somewhere as B rises, which no steel does, so there may be more than one "
        "operating point. Check the curve.",
    )
    return PermeabilityCurve(flux, real - 1j * loss)


def _check_steel(
    table: TableReader, name: str, points: Array, lossless_is_doubtful: bool = True
) -> None:
    """Report odd steel. The first axis of `points` has a curve's values, or the one constant."""
    highest = np.abs(points).max(axis=0)
    lossless = (-points.imag < _LEAST_USUAL_LOSS_SHARE * points.real).all(axis=0)
    table.report(
        Code.NO_HYSTERESIS,
        name,
        (highest >= _STEEL_FROM) & lossless & lossless_is_doubtful,
        "magnetic steel with no hysteresis, which can be a third of the armour loss or more. Add "
        f'the loss part, as in "400-230j", or write "unknown" and run {command("bounds")}.',
    )
    if table.has("material"):
        steel = table.value("material") == "steel"
        table.report(
            Code.MATERIAL_PERMEABILITY,
            name,
            np.where(steel, highest < _STEEL_FROM, is_magnetic(highest)),
            f'disagrees with {table.key("material")} = "{{material}}". The material sets only the '
            "conductivity. Steel has a permeability in the hundreds, and the other metals 1.",
            material=table.value("material"),
        )

"""The results of one design."""

from typing import Any

from numpy.typing import NDArray

from armourcalc.api.arguments import loaded, model_named, warn, whole_number
from armourcalc.api.computing import computing
from armourcalc.cable.cable import Cable
from armourcalc.catalogue.cost import COST
from armourcalc.catalogue.field import FIELD
from armourcalc.catalogue.impedance import IMPEDANCE
from armourcalc.catalogue.link import LINK
from armourcalc.catalogue.losses import LAMBDA2, LOSS, PERMEABILITY
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import Study
from armourcalc.catalogue.transient import TRANSIENT
from armourcalc.models import HIGHEST_MULTIPOLE
from armourcalc.numerics.arrays import required
from armourcalc.output.present import presentation_of
from armourcalc.studies.engine.evaluate import by_layer
from armourcalc.studies.run import Request, StudyAnswer, run_study


def loss(
    cable: Cable,
    *,
    model: str = "refined",
    worst_case: bool = False,
    section: str | None = None,
    case: str | None = None,
) -> dict[str, float]:
    """Losses in W per metre of the whole cable at the file's current, and R, X and L per km.

    The armour takes Re ΔS of the cores' field ("Layers" in reference/losses.md). With a route, the
    temperatures that the file does not state are found and returned too. Each value is one float.

    >>> found = armourcalc.loss(armourcalc.load("cables/paper-2.4m.toml"))
    >>> round(found["armour_loss_w_per_m"], 2)
    11.48
    """
    return _one(cable, case, model, LOSS, worst_case, section)


def lambda2(
    cable: Cable,
    *,
    model: str = "refined",
    worst_case: bool = False,
    section: str | None = None,
    case: str | None = None,
) -> dict[str, float]:
    """The loss factors: the armour's loss λ2 and the sheaths' λ1, each over 3 R_ac I².

    R_ac comes with them, in Ω/km. Each value is one float.

    >>> cable = armourcalc.load("cables/cigre-tb880-2.toml")
    >>> round(armourcalc.lambda2(cable, model="iec")["lambda2"], 4)
    0.4207
    """
    return _one(cable, case, model, LAMBDA2, worst_case, section)


def rating(
    cable: Cable,
    *,
    model: str = "refined",
    worst_case: bool = False,
    section: str | None = None,
    case: str | None = None,
) -> dict[str, Any]:
    """The continuous current in A, by IEC 60287's thermal circuit ("The rating" in heat.md).

    With it come the temperatures in °C, T1 to T4 in K m/W, and the losses at that current, all in
    the route's limiting section. Each is one float, but for that section's name, `installation`.

    >>> cable = armourcalc.load("cables/cigre-tb880-2.toml")
    >>> round(armourcalc.rating(cable, model="iec")["rating_a"], 1)
    838.3
    """
    return _one(cable, case, model, RATING, worst_case, section)


def impedance(
    cable: Cable,
    *,
    model: str = "refined",
    worst_case: bool = False,
    section: str | None = None,
    case: str | None = None,
) -> dict[str, float]:
    """What a grid study's line type takes, per km: R, X, C and G, and R0 and X0.

    With them come the sizes of the shares in which the zero sequence returns ("The zero sequence"
    in reference/losses.md). Temperatures are found as `loss` finds them. Each value is one float.

    >>> found = armourcalc.impedance(armourcalc.load("cables/chrysochos-220kv.toml"))
    >>> round(found["zero_resistance_ohm_per_km"], 2)
    0.18
    """
    return _one(cable, case, model, IMPEDANCE, worst_case, section)


def link(
    cable: Cable, *, model: str = "refined", worst_case: bool = False, case: str | None = None
) -> dict[str, Any]:
    """The highest power in MW over the route's length ("A long link" in docs/reference/heat.md).

    With it come the section that limits it and the best share of the reactors, and at a stated
    power the voltages, currents and loss. Each is one float, but for that section's name.

    >>> found = armourcalc.link(armourcalc.load("cables/wind-farm.toml"))
    >>> round(found["rating_mw"]), found["link_installation"]
    (302, 'landfall')
    """
    return _one(cable, case, model, LINK, worst_case)


def transient(
    cable: Cable, *, model: str = "refined", worst_case: bool = False, case: str | None = None
) -> dict[str, Any]:
    """The conductor's highest °C under the cable's [load] ("Temperature in time", heat.md).

    With it come the highest allowed peak in A or MW, and with lengths the yearly loss in MWh.
    An [overload] adds its temperature, its hours to the limit and its highest load. Each is one
    float, but for the hottest section's name.

    >>> found = armourcalc.transient(armourcalc.load("cables/wind-farm.toml"))
    >>> round(found["highest_temperature_c"]), round(found["dynamic_rating_mw"])
    (73, 345)
    """
    return _one(cable, case, model, TRANSIENT, worst_case)


def field(
    cable: Cable,
    *,
    model: str = "refined",
    worst_case: bool = False,
    section: str | None = None,
    case: str | None = None,
) -> dict[str, Any]:
    """The magnetic field in µT at the seabed ("The field outside the cable" in losses.md).

    It is the sum of the twisted cores' field and that of an assumed net current. With it come the
    straight wires' value, the electric field in µV/m, and the voltage of a fibre's tube in V/km.

    >>> cable = armourcalc.load("cables/export-220kv.toml", {"field.distance_m": 1.5})
    >>> round(armourcalc.field(cable)["twisted_field_ut"], 2)
    0.9
    """
    return _one(cable, case, model, FIELD, worst_case, section)


def cost(
    cable: Cable, *, model: str = "refined", worst_case: bool = False, case: str | None = None
) -> dict[str, float]:
    """The cost of one cable over its route, of its loss, and their sum, at the prices in [cost].

    The loss costs its yearly MWh × their price × (1 − (1 + i)^−n)/i, for n years at the rate i.

    >>> found = armourcalc.cost(armourcalc.load("cables/tender/offer-a.toml"))
    >>> found["total_cost"] == found["cable_cost"] + found["loss_cost"]
    True
    """
    return _one(cable, case, model, COST, worst_case)


def permeability(
    cable: Cable,
    *,
    model: str = "refined",
    multipoles: int | None = None,
    section: str | None = None,
    case: str | None = None,
) -> list[dict[str, float]]:
    """The relative permeabilities of each layer's equivalent tube: a dict a layer, innermost first.

    See "A row of wires" in losses.md. `multipoles` replaces the model's own highest order.

    >>> (tube,) = armourcalc.permeability(armourcalc.load("cables/paper-2.4m.toml"))
    >>> round(tube["mu_across_real"], 2)
    14.46
    """
    order = whole_number("multipoles", multipoles, HIGHEST_MULTIPOLE)
    return by_layer(
        _one(cable, case, model, PERMEABILITY, False, section, order), len(cable.layers)
    )


def history(
    cable: Cable, *, model: str = "refined", worst_case: bool = False, case: str | None = None
) -> dict[str, NDArray[Any]]:
    """The columns of `transient --history`: the hours, the load, and the temperatures in °C.

    Each is an array with an entry for the end of each step of the cable's [load].

    >>> course = armourcalc.history(armourcalc.load("cables/wind-farm.toml"))
    >>> round(course["conductor_temperature_c"].max())
    73
    """
    return _series(_run(cable, case, model, TRANSIENT, worst_case))


def field_profile(
    cable: Cable,
    *,
    model: str = "refined",
    worst_case: bool = False,
    section: str | None = None,
    case: str | None = None,
) -> dict[str, NDArray[Any]]:
    """The columns of `field --profile`: the offset across the route in m, and the fields there.

    >>> profile = armourcalc.field_profile(armourcalc.load("cables/export-220kv.toml"))
    >>> profile["magnetic_field_ut"].shape == profile["offset_m"].shape
    True
    """
    return _series(_run(cable, case, model, FIELD, worst_case, section))


def _series(result: StudyAnswer) -> dict[str, NDArray[Any]]:
    warn(result.warnings, stacklevel=4)
    return dict(required(presentation_of(result.study).series)(result))


def _one(
    cable: Cable,
    case: str | None,
    model: str,
    study: Study,
    worst_case: bool,
    section: str | None = None,
    multipoles: int | None = None,
) -> dict[str, Any]:
    result = _run(cable, case, model, study, worst_case, section, multipoles)
    warn(result.warnings, stacklevel=4)
    return result.main.values


def _run(
    cable: Cable,
    case: str | None,
    model: str,
    study: Study,
    worst_case: bool,
    section: str | None = None,
    multipoles: int | None = None,
) -> StudyAnswer:
    with computing():
        cable, models = loaded(cable, section, case), [model_named(model)]
        return run_study(Request(cable, study, models, worst_case, multipoles))

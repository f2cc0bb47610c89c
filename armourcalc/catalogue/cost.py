"""The price of a cable and of its loss over its life."""

from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import HIGHER, At, Group, Search, Study, in_section, of_line

CABLE, LOSS, TOTAL = "cable_cost", "loss_cost", "total_cost"

CABLE_COST = Study(
    "cable_cost",
    module="cost",
    needs=(Need.PRICES, Need.LENGTHS),
    worst_by=CABLE,
    columns=(of_line(CABLE, "Cost of the cable", "", Group.COST, HIGHER),),
)
_LOSS_NEEDS = (Need.ENERGY_PRICE, Need.LENGTHS, Need.RESISTANCE, Need.THERMAL, Need.YEAR)
LOSS_COST = Study(
    "loss_cost",
    module="cost",
    starts_at=At.LOAD,
    needs=_LOSS_NEEDS,
    worst_by=LOSS,
    asked_by=("cost",),
    columns=(of_line(LOSS, "Cost of the loss", "", Group.COST, HIGHER, search=Search.ROUTE_LOSS),),
)
COST = Study(
    "cost",
    module="cost",
    title="Lifetime cost",
    starts_at=At.LOAD,
    needs=(Need.PRICES, *_LOSS_NEEDS),
    worst_by=TOTAL,
    asked_by=("cost",),
    columns=(
        of_line(
            TOTAL, "Total cost", "", Group.COST, HIGHER, search=Search.ROUTE_LOSS | Search.PRICES
        ),
    ),
    section_columns=(
        of_line(CABLE, "Cable cost", "", Group.COST, HIGHER),
        in_section("mean_loss_w_per_m", "Mean loss", "W/m"),
    ),
)

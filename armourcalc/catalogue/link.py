"""The route as a long line."""

from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import (
    HIGHER,
    LOWER,
    NEITHER,
    At,
    Column,
    Group,
    Study,
    in_section,
    section_name,
)

RATING_MW, LINK_SECTION = "rating_mw", "link_installation"
_LINE_NEEDS = (Need.CONDUCTOR, Need.LENGTHS, Need.VOLTAGE, Need.CAPACITANCE, Need.REACTOR)

BEST_SHARE = Study(
    "best_share",
    module="link",
    at=At.RATING,
    needs=_LINE_NEEDS,
    columns=(
        Column(
            "best_reactor_share",
            "Best reactor share, for a continuous load",
            "",
            Group.ANSWER,
            NEITHER,
        ),
        Column("best_rating_mw", "Highest power at that share", "MW", Group.ANSWER, LOWER),
    ),
)
POWER_FLOW = Study(
    "power_flow",
    module="link",
    at=At.RATING,
    needs=(*_LINE_NEEDS, Need.POWER),
    asked_by=("operation.power_mw",),
    columns=(
        Column("sending_voltage_kv", "Sending voltage", "kV", Group.POWER_FLOW, HIGHER),
        Column("sending_current_a", "Sending current", "A", Group.POWER_FLOW, HIGHER),
        Column("receiving_current_a", "Receiving current", "A", Group.POWER_FLOW, HIGHER),
        Column("link_loss_mw", "Loss of the link", "MW", Group.POWER_FLOW, HIGHER),
        Column("receiving_mvar", "Reactive power to the grid", "Mvar", Group.POWER_FLOW, NEITHER),
        Column("reactor_mvar", "Reactor at the sending end", "Mvar", Group.POWER_FLOW, HIGHER),
    ),
)
LINK = Study(
    "link",
    module="link",
    title="The link's power",
    at=At.RATING,
    needs=_LINE_NEEDS,
    parts=(BEST_SHARE, POWER_FLOW),
    columns=(
        Column(RATING_MW, "Highest power", "MW", Group.ANSWER, LOWER),
        section_name(LINK_SECTION, "Limiting section"),
    ),
    section_columns=(
        in_section("rating_a", "Rating", "A", LOWER),
        in_section(RATING_MW, "Highest power", "MW", LOWER),
    ),
)

"""The route as a long line."""

from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import (
    HIGHER,
    LOWER,
    NEITHER,
    At,
    Group,
    Search,
    Study,
    in_section,
    of_line,
    section_name,
)

RATING_MW, LINK_SECTION = "rating_mw", "link_installation"
_LINE_NEEDS = (Need.CONDUCTOR, Need.LENGTHS, Need.VOLTAGE, Need.CAPACITANCE, Need.REACTOR)

BEST_SHARE = Study(
    "best_share",
    module="link",
    starts_at=At.RATING,
    worst_by=RATING_MW,
    needs=_LINE_NEEDS,
    columns=(
        of_line(
            "best_reactor_share",
            "Best reactor share, for a continuous load",
            "",
            Group.ANSWER,
            NEITHER,
        ),
        of_line(
            "best_rating_mw",
            "Highest power at that share",
            "MW",
            Group.ANSWER,
            LOWER,
            search=Search.HEAT,
        ),
    ),
)
POWER_FLOW = Study(
    "power_flow",
    module="link",
    starts_at=At.RATING,
    worst_by=RATING_MW,
    needs=(*_LINE_NEEDS, Need.POWER),
    asked_by=("operation.power_mw",),
    columns=(
        of_line("sending_voltage_kv", "Sending voltage", "kV", Group.POWER_FLOW, HIGHER),
        of_line("sending_current_a", "Sending current", "A", Group.POWER_FLOW, HIGHER),
        of_line("receiving_current_a", "Receiving current", "A", Group.POWER_FLOW, HIGHER),
        of_line("link_loss_mw", "Loss of the link", "MW", Group.POWER_FLOW, HIGHER),
        of_line("receiving_mvar", "Reactive power to the grid", "Mvar", Group.POWER_FLOW, NEITHER),
        of_line("reactor_mvar", "Reactor at the sending end", "Mvar", Group.POWER_FLOW, HIGHER),
    ),
)
LINK = Study(
    "link",
    module="link",
    title="The link's power",
    starts_at=At.RATING,
    worst_by=RATING_MW,
    needs=_LINE_NEEDS,
    parts=(BEST_SHARE, POWER_FLOW),
    shows_cases=True,
    columns=(
        of_line(
            RATING_MW,
            "Highest power",
            "MW",
            Group.ANSWER,
            LOWER,
            search=Search.HEAT,
            limited_by=LINK_SECTION,
        ),
        section_name(LINK_SECTION, "Limiting section"),
    ),
    section_columns=(
        in_section("rating_a", "Rating", "A", LOWER),
        in_section(RATING_MW, "Highest power", "MW", LOWER),
    ),
)

"""The order of a table's rows: what was asked for, and then the rest in groups."""

import re
from collections.abc import Iterable

from armourcalc.columns import Study, column

_ASKED = {
    Study.RATING: "rating_a",
    Study.LAMBDA2: "lambda2.*|lambda1",
    Study.PERMEABILITY: "mu_effective_.*",
    Study.LINK: "rating_mw|best_.*",
    Study.TRANSIENT: "highest_.*|dynamic_.*",
}
# A row joins the first group that it matches, and follows the order of that group's patterns.
_GROUPS = {
    "Losses of the whole cable": (
        "armour_loss_.*",
        r"armour_(\d+|eddy|hysteresis)_loss_.*",
        "(conductor|sheath|total)_loss_.*",
        "dielectric_.*",
    ),
    "Temperatures": ("(conductor|sheath|armour|surface)_temperature_c",),
    "Loss factors, over the conductor loss": ("lambda2.*", "lambda1"),
    "Impedance of one phase": ("resistance_.*", "ac_.*", "(react|induct|capacit|conduct)ance_.*"),
    "Zero sequence": ("zero_.*",),
    "Thermal resistances": (r"t\d_.*",),
    "The row of wires": ("mu_(along|across)_.*", "wire_gap_mm|relative_spacing|lay_angle_deg"),
    "The equivalent tube": ("mu_.*", "tube_.*"),
    "At the stated power": ("(sending|receiving|reactor)_.*|link_loss_mw",),
    "In a year": ("energy_.*",),
    "Sheaths and armour": (".*",),
}
# The answer or the route's table has these.
_ELSEWHERE = re.compile(r".*installation.*|iec_.*|gain_percent")


def grouped(names: Iterable[str], study: Study) -> dict[str, list[str]]:
    """The results among these names by their group's heading, which is empty for the first."""
    left = [name for name in names if column(name) and not _ELSEWHERE.fullmatch(name)]
    groups: dict[str, list[str]] = {}
    for heading, patterns in ({"": (_ASKED.get(study, ""),)} | _GROUPS).items():
        for pattern in patterns:
            for name in [name for name in left if re.fullmatch(pattern, name)]:
                groups.setdefault(heading, []).append(name)
                left.remove(name)
    return groups

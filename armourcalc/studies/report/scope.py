"""Which studies a report has, and so which inputs and limits."""

from collections.abc import Iterable
from typing import NamedTuple

from armourcalc.cable.keys import kind_of, limited_column
from armourcalc.cable.schema import LIMITS
from armourcalc.catalogue import COMMANDS
from armourcalc.catalogue.cost import CABLE_COST, COST, LOSS_COST
from armourcalc.catalogue.field import FIELD
from armourcalc.catalogue.losses import LOSS
from armourcalc.catalogue.rating import HEAT_BALANCE, RATING
from armourcalc.catalogue.study import Study
from armourcalc.catalogue.transient import TRANSIENT
from armourcalc.codes import Code
from armourcalc.columns import find_column
from armourcalc.front_end import option
from armourcalc.problems import input_error, suggestion

# The tables that only some studies use.
_USED_BY = {"cost": (COST,), "field": (FIELD,), "load": (TRANSIENT, COST), "overload": (TRANSIENT,)}


class ReportScope(NamedTuple):
    """The studies that were named. With none, a report has all that a cable has data for."""

    named: tuple[Study, ...] = ()

    @property
    def studies(self) -> tuple[Study, ...]:
        """The studies to try. One by layer is a step towards the losses, and must be named."""
        return self.named or tuple(study for study in COMMANDS if not study.by_layer)

    def has_column(self, name: str) -> bool:
        """Whether a result belongs to one of the studies, so that a limit on it is judged."""
        if not self.named or (entry := find_column(name)) is None:
            return True
        owners = (LOSS, RATING) if entry.study == HEAT_BALANCE else (entry.study,)
        owners = (COST,) if entry.study in (CABLE_COST, LOSS_COST) else owners
        return any(part in owners for s in self.named for part in (s, *s.parts, *s.companions))

    def has_key(self, key: str) -> bool:
        """Whether a key or a table is an input of one of the studies."""
        if key.startswith(f"{LIMITS}."):
            return self.has_column(limited_column(key))
        users = _USED_BY.get(kind_of(key.strip("[]")).partition(".")[0])
        return users is None or any(study in self.studies for study in users)


def scope_of(names: Iterable[str]) -> ReportScope:
    """The scope of the studies with these names, in the order of a report."""
    wanted, known = [name.strip().lower() for name in names], [study.name for study in COMMANDS]
    for name in (name for name in wanted if name not in known):
        message = f'there is no study "{name}". {suggestion(name, known, "studies")}'
        raise input_error(option("studies"), message, code=Code.UNKNOWN_NAME)
    return ReportScope(tuple(study for study in COMMANDS if study.name in wanted))

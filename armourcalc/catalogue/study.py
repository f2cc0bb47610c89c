"""What a study and a result column are."""

from dataclasses import dataclass
from enum import Enum, Flag, auto
from functools import partial
from typing import NamedTuple

from armourcalc.catalogue.needs import Need
from armourcalc.models import Model

ENDLESS = 1e101  # stands for a time with no end in a search or a verdict, and is above any limit


class Group(Enum):
    """The heading that a result stands under in a table. Tables keep this order."""

    ANSWER = ""
    LOSSES = "Losses of the whole cable"
    MEANS = "Along the route, by length"
    TEMPERATURES = "Temperatures"
    LOSS_FACTORS = "Loss factors"
    GROUND = "In the ground"
    IMPEDANCE = "Impedance of one phase"
    ZERO_SEQUENCE = "Zero sequence"
    COLD = "With every metal at 20 deg C"
    CIRCUIT = "Thermal resistances"
    WIRE_ROW = "The row of wires"
    TUBE = "The equivalent tube"
    POWER_FLOW = "At the stated power"
    YEAR = "In a year"
    EMERGENCY = "In the emergency, from its worst start"
    SHORT_CIRCUIT = "Short-circuit ratings of one core"
    INDUCED = "Induced by the field"
    COST = "Costs"
    METALS = "Sheaths and armour"
    SENTENCE = "Given in a sentence, or in the table of the route"


class Worse(Enum):
    """The side on which a result is worse for the cable's buyer."""

    HIGHER = auto()
    LOWER = auto()
    NEITHER = auto()


class Scope(Enum):
    """What a result belongs to. A limit on a result of a place must hold in every section."""

    PLACE = auto()
    LINE = auto()


class Search(Flag):
    """What a search over the unknowns may take for granted about a result."""

    NOTHING = 0
    WORST_SECTION = auto()  # the route's value is that of its hottest or its limiting section
    HEAT = auto()  # a filler that conducts less always makes it worse
    ROUTE_LOSS = auto()  # it follows the loss of the whole route
    PRICES = auto()  # it includes the price of the cable


class Column(NamedTuple):
    """One result. Its name is the heading in CSV, and ends with its unit."""

    name: str
    label: str
    unit: str
    group: Group
    worse: Worse
    scope: Scope
    search: Search = Search.NOTHING
    is_number: bool = True  # or else the name of a section
    is_highest_of_layers: bool = False
    may_lack: bool = False  # whether a design that can be computed may have no value for it
    lacks_if_endless: bool = False  # whether no value means a time that is longer than any limit
    limited_by: str = ""  # for a result of the line, the column that names the limiting section

    @property
    def is_rating(self) -> bool:
        """Whether it is a load or a time that must not be exceeded, and so is rounded down."""
        return self.worse is Worse.LOWER and self.unit in ("A", "kA", "MW", "h")


class At(Enum):
    """The operating point that a study starts from."""

    NOTHING = auto()
    CURRENT = auto()
    BALANCE = auto()  # the file's current, with every temperature found, even a stated one
    STEEL = auto()  # the file's current, but only if the steel's properties depend on it
    RATING = auto()
    PEAK = auto()  # the peak of the series where that is higher, and else the file's current
    LOAD = auto()  # the rating if the file has a [load], and else the file's current


class InCheck(Enum):
    """When `check` computes a study that the cable has data for."""

    ALWAYS = auto()
    QUIETLY = auto()  # its warnings and failures count only if it has a limit
    IF_ASKED = auto()  # only if it has a limit, or the file has a key of `asked_by`


class Doubts(Enum):
    """What a doubt about the input does to a study."""

    STOP = auto()
    STOP_WITH_HEAT = auto()  # it is only a warning if no heat balance is needed
    WARN = auto()


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """Columns that are computed together, and only when one of them is asked for.

    Its `Computation` is in `studies/compute/<module>.py`. A study with a `title` is a
    command, and `output/present/<name>.py` presents it. Other code reads these fields, and does not
    ask which study it has.
    """

    name: str
    module: str
    columns: tuple[Column, ...]
    starts_at: At = At.NOTHING
    needs: tuple[Need, ...] = ()
    # The field of `Model` that must be true, and what a model lacks without it.
    model_must: tuple[str, str] | None = None
    repeats: str = ""  # the name of a study that it computes again, by IEC 60287
    # Whether it belongs to the hottest or the limiting section alone.
    of_one_place: bool = False
    # The result that `--worst-case` makes worst. Every command has one.
    worst_by: str = ""
    # Further answers, for each of which `--worst-case` finds that answer's own worst design.
    also_worst: tuple[str, ...] = ()
    asked_by: tuple[str, ...] = ()  # keys or tables that call for it
    in_check: InCheck = InCheck.ALWAYS
    doubts: Doubts = Doubts.STOP

    # The rest is for a command.
    title: str = ""
    # Studies that it adds if the cable has their data. Only a part's failure is the command's own.
    parts: tuple["Study", ...] = ()
    companions: tuple["Study", ...] = ()
    # The model that its table compares with, and those that it shows only where they apply.
    compared_with: Model | None = None
    also_shows: tuple[Model, ...] = ()
    shows_cases: bool = False  # whether its table gives the worst answer of all load cases
    record_before: str = ""  # the column before which its record's own go, if not after all
    by_layer: bool = False  # a record for each layer of armour
    section_columns: tuple[Column, ...] = ()

    def __post_init__(self) -> None:
        if self.title and not self.worst_by:
            raise ValueError(f"the command {self.name} must declare its worst case")

    # A study goes by its name, so that a copy in a worker process is still the same study.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Study) and other.name == self.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"Study({self.name})"


of_place = partial(Column, scope=Scope.PLACE)
of_line = partial(Column, scope=Scope.LINE)
# A result of a place that the route's own column gives for the hottest or the limiting section.
of_worst_section = partial(of_place, search=Search.WORST_SECTION)


def in_section(name: str, label: str, unit: str, worse: Worse = Worse.HIGHER) -> Column:
    """A column of a route's table, which has a row for each section."""
    return Column(name, label, unit, Group.SENTENCE, worse, Scope.PLACE)


def section_name(name: str, label: str) -> Column:
    """A result that is the name of one of the route's sections."""
    return Column(name, label, "", Group.SENTENCE, Worse.NEITHER, Scope.LINE, is_number=False)


HIGHER, LOWER, NEITHER = Worse

"""The models that a user can name: what each solves, needs and warns of."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from armourcalc.front_end import option
from armourcalc.problems import input_error, nearest

ALL = "all"
HIGHEST_MULTIPOLE = 767  # that a user may ask for: as far as the default model ever goes


@dataclass(frozen=True, eq=False)
class Model:
    """One way to the losses. Code reads these fields, and never compares the name."""

    name: str
    about: str
    module: str  # in armourcalc.physics

    # What it solves.
    has_tube: bool = True  # an equivalent tube, with its permeability and its tested range
    t2_by_conduction: bool = True  # unless the file chooses
    has_zero_sequence: bool = False
    has_field: bool = True  # outside the cable
    is_standard: bool = False  # what the others are compared with
    # One that takes seconds a design names a fast one to search with, and is left out of `all`.
    search_with: "Model | None" = None

    # What it needs.
    needs_conductor: bool = False
    meshes_wires: bool = False
    extra: tuple[str, str, str] | None = None  # the optional extra, its module and its package

    # What it warns of.
    highest_hz: float = 10_000  # that it is tested to, with real conductors
    more_accurate: "Model | None" = None  # a more accurate one that it may stray from

    def __reduce__(self) -> tuple[Callable[[str], "Model"], tuple[str]]:
        """A worker process gets its own record of this name, and never a copy."""
        return _named, (self.name,)

    @property
    def option(self) -> str:
        """How a message asks for this model."""
        return option("model", self.name)


DEFAULT = Model(
    "refined",
    "our own",
    "armour.refined",
    has_zero_sequence=True,
)
FORMULA = Model("formula", "Hatlo and Hovde's formula", "armour.formula", more_accurate=DEFAULT)
EXACT = Model(
    "exact", "Hatlo and Hovde's exact solution for a tube", "armour.exact", more_accurate=DEFAULT
)
WIRES = Model(
    "wires",
    "every wire resolved by finite elements",
    "armour.wires",
    has_tube=False,
    search_with=DEFAULT,
    meshes_wires=True,
    extra=("fem", "skfem", "scikit-fem"),
)
IEC = Model(
    "iec",
    "IEC 60287, for comparison",
    "iec",
    has_tube=False,
    has_field=False,
    t2_by_conduction=False,
    is_standard=True,
    needs_conductor=True,
    highest_hz=60,
)
MODELS = {model.name: model for model in (DEFAULT, FORMULA, EXACT, WIRES, IEC)}


def _named(name: str) -> Model:
    return MODELS[name]


# None stands for `all`, which depends on the cable.
ModelChoice = list[Model | None]


def chosen_models(typed: Iterable[str]) -> ModelChoice:
    """The named models in the order given, each once. Commas may separate the names."""
    names = [name.strip().lower() for text in typed for name in text.split(",")]
    known = [*MODELS, ALL]
    for name in names:
        if name not in known:
            guess = f"Did you mean {near}? " if (near := nearest(name, known)) else ""
            fix = f"{guess}The models are {', '.join(known)}."
            raise input_error(option("model"), f"there is no model '{name}'. {fix}")
    return [MODELS.get(name) for name in dict.fromkeys(names)] or [DEFAULT]


def one_model(typed: Iterable[str], why: str) -> Model:
    """The one that is named, or the default. `why` is the error for several."""
    model, *more = chosen_models(typed)
    if more or model is None:
        raise input_error(option("model"), why)
    return model

"""The models that a user can name."""

from collections.abc import Iterable

from armourcalc.faults import nearest, refusal

DEFAULT = "refined"
IEC = "iec"
WIRES = "wires"
ALL = "all"
HIGHEST_MULTIPOLE = 767  # that a user may ask for: as far as the default model ever goes

# Each but IEC is a module of that name in armourcalc.physics.armour.
MODELS = {
    DEFAULT: "an equivalent tube with the wires' near field",
    "formula": "the paper's closed form",
    "exact": "the paper's exact tube solution",
    WIRES: "every wire resolved by finite elements",
    IEC: "IEC 60287, for comparison",
}


def model_names(typed: Iterable[str]) -> list[str]:
    """The names in the order given, each once. Commas may separate them."""
    names = [name.strip().lower() for text in typed for name in text.split(",")]
    known = [*MODELS, ALL]
    for name in names:
        if name not in known:
            guess = f"Did you mean {near}? " if (near := nearest(name, known)) else ""
            mend = f"{guess}The models are {', '.join(known)}."
            raise refusal("--model", f"there is no model '{name}'. {mend}")
    return list(dict.fromkeys(names)) or [DEFAULT]

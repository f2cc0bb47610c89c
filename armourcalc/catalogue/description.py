"""The numbers that `describe` gives, as columns of a sweep or a limit."""

from armourcalc.catalogue.study import HIGHER, Doubts, Group, InCheck, Study, of_place

# Every key is a column of these two, so `columns.py` makes their columns as they are asked for.
DESCRIPTION = Study(
    "description", module="description", doubts=Doubts.WARN, columns=(), in_check=InCheck.IF_ASKED
)
DESCRIBED_CIRCUIT = Study(
    "described_circuit",
    module="description",
    doubts=Doubts.WARN,
    columns=(),
    in_check=InCheck.IF_ASKED,
)
MASS = Study(
    "mass",
    module="description",
    doubts=Doubts.WARN,
    columns=tuple(
        of_place(f"{role}_mass_kg_per_m", f"{role.capitalize()} mass", "kg/m", Group.METALS, HIGHER)
        for role in ("conductor", "sheath", "armour")
    ),
)

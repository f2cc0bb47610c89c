"""Every study as a record, with its columns. Nothing here computes, so it loads at once."""

from armourcalc.catalogue.cost import CABLE_COST, COST, LOSS_COST
from armourcalc.catalogue.description import DESCRIBED_CIRCUIT, DESCRIPTION, MASS
from armourcalc.catalogue.field import FIELD
from armourcalc.catalogue.impedance import IMPEDANCE
from armourcalc.catalogue.link import LINK
from armourcalc.catalogue.losses import LAMBDA2, LOSS, PERMEABILITY
from armourcalc.catalogue.rating import HEAT_BALANCE, RATING
from armourcalc.catalogue.transient import TRANSIENT

# The studies that are commands, in the order of a report.
COMMANDS = (RATING, LINK, TRANSIENT, LOSS, LAMBDA2, IMPEDANCE, FIELD, COST, PERMEABILITY)
STUDIES = {
    study.name: study
    for command in (
        *COMMANDS,
        HEAT_BALANCE,
        CABLE_COST,
        LOSS_COST,
        MASS,
        DESCRIPTION,
        DESCRIBED_CIRCUIT,
    )
    for study in (command, *command.parts, *command.companions)
}

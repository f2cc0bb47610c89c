"""The kinds of input that a study can need."""

from enum import Enum, auto


class Need(Enum):
    """A kind of input.

    A study lists what it needs. Reading a cable records which needs the file leaves unmet, and
    which need each assumed value serves. So a table names just the assumptions that it rests on.
    """

    CONSTRUCTION = auto()  # the sizes and materials, which every file has
    CURRENT = auto()
    PERMEABILITY = auto()
    TEMPERATURES = auto()
    RESISTANCE = auto()
    CONDUCTOR = auto()
    THERMAL = auto()
    CAPACITANCE = auto()
    CONDUCTANCE = auto()
    SHORT_CIRCUIT = auto()
    ZERO_SEQUENCE = auto()
    SEA = auto()
    SEA_WATER = auto()  # a sea that conducts
    FIELD = auto()
    VOLTAGE = auto()
    LENGTHS = auto()
    REACTOR = auto()
    POWER = auto()
    LOAD = auto()
    OVERLOAD = auto()
    SEDIMENT = auto()
    PRICES = auto()
    ENERGY_PRICE = auto()
    YEAR = auto()  # a load that may go on all year
    PEAK = auto()  # a load that is not zero throughout

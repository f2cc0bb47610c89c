"""The armour models. Each turns a layer of wires into one matrix per harmonic."""

from importlib import import_module

from armourcalc.physics.armour.interface import ArmourModel


def armour_model(name: str) -> ArmourModel:
    """The model in the module of that name, loaded only when asked for."""
    model: ArmourModel = import_module(f"{__name__}.{name}").MODEL
    return model

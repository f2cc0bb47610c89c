"""Prints the seconds that Alliander's cable-thermal-model takes for a CSV file's hourly load.

The cable is a buried three-core one from its own catalogue, with 400 A at the series's peak.
"""

import sys
import timeit

import pandas as pd
from cable_thermal_model import ModelFactory, StaticEnvSoil
from cable_thermal_model.cable.schemas.circuit_schemas import CircuitInSoilFromCableIdInputSchema

CABLE = "YMeKrvaslqwd 12/20kV 3x240 Alrm + as50"

percent = pd.read_csv(sys.argv[1], index_col=0, parse_dates=True)["percent"]
soil = {"ambient_temperature": 15, "soil_thermal_resistivity": 0.7, "soil_thermal_capacity": 2e6}
scenario = pd.DataFrame({"load_c": 4 * percent, **soil})
surroundings = StaticEnvSoil()
circuit = CircuitInSoilFromCableIdInputSchema(x=0, y=-1.5, circuit_name="c", cable_id=CABLE)
surroundings.add_circuit_from_cable_id(circuit)
model = ModelFactory.create_model(surroundings)
print(min(timeit.repeat(lambda: model.run(scenario), number=1, repeat=3)))

"""Results that others published, for the bundled cables of the same names."""

# COMSOL AC/DC Module, cable tutorial 8 (3D twist). From a third party's transcription of the
# tutorial's table, rounded as shown, and good to a few percent.
COMSOL = {
    "conductor_loss_w_per_m": 48,
    "sheath_loss_w_per_m": 17.5,
    "armour_loss_w_per_m": 2.8,
    "resistance_ohm_per_km": 0.053,
    "inductance_mh_per_km": 0.44,
}

# Chrysochos, Chatzipetros, Traianos, Bitsi, Morales, Xue and Mahseredjian, "Impact of solenoid
# effects on series impedance of three-core armoured cables", Electric Power Systems Research, 2023,
# tables II and III: positive-sequence impedance by 3D finite elements, in ohm/km. The source does
# not give the stainless steel's properties, so these are assumed.
ARMOURS = {
    "steel": {},
    "stainless": {"armour.conductivity_s_per_m": 1 / 70e-8, "armour.relative_permeability": 1},
}
CHRYSOCHOS = {
    ("steel", 50): 0.050 + 0.126j,
    ("steel", 200): 0.153 + 0.353j,
    ("stainless", 50): 0.039 + 0.117j,
    ("stainless", 200): 0.136 + 0.362j,
    ("steel", 1000): 0.287 + 1.277j,
    ("steel", 5000): 0.432 + 5.864j,
    ("stainless", 1000): 0.291 + 1.283j,
    ("stainless", 5000): 0.469 + 5.860j,
}
# The same tables: the steel-armoured cable without twist, by MoM-SO.
CHRYSOCHOS_STRAIGHT = {1000: 0.292 + 1.278j, 5000: 0.466 + 5.843j}

# CIGRE TB 880 case 2 by IEC 60287, as two independent open implementations give it.
TB880_FACTORS = {"ac_resistance_ohm_per_km": 0.04210981, "lambda1": 0.1628368, "lambda2": 0.4206527}
TB880_RATING = {
    "rating_a": 838.338,
    "sheath_temperature_c": 79.38513,
    "armour_temperature_c": 71.30854,
}

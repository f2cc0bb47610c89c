"""The studies at the file's current: losses, loss factors and the equivalent tube."""

from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import (
    HIGHER,
    NEITHER,
    At,
    Column,
    Doubts,
    Group,
    InCheck,
    Study,
    in_section,
    of_line,
    of_place,
    of_worst_section,
)
from armourcalc.models import FORMULA, IEC

ARMOUR_LOSS, ERROR_ESTIMATE = "armour_loss_w_per_m", "discretisation_error_percent"
SEDIMENT_RISE = "sediment_rise_k"
TENSOR_PARTS = {
    "mu_effective": ("in the cores' field", Group.ANSWER),
    "mu_along": ("along the wires", Group.WIRE_ROW),
    "mu_across": ("across the wires", Group.WIRE_ROW),
    "mu_phi_phi": ("round the cable", Group.TUBE),
    "mu_phi_z": ("from round to along", Group.TUBE),
    "mu_z_z": ("along the cable", Group.TUBE),
}


def _loss(name: str, label: str) -> Column:
    return of_worst_section(f"{name}_loss_w_per_m", label, "W/m", Group.LOSSES, HIGHER)


SEDIMENT = Study(
    "sediment",
    module="losses",
    starts_at=At.CURRENT,
    needs=(Need.CURRENT, Need.RESISTANCE, Need.THERMAL, Need.SEDIMENT),
    worst_by=SEDIMENT_RISE,
    columns=(of_place(SEDIMENT_RISE, "Sediment's rise", "K", Group.GROUND, HIGHER),),
)
MEAN_LOSS = Study(
    "mean_loss",
    doubts=Doubts.STOP_WITH_HEAT,
    module="losses",
    starts_at=At.CURRENT,
    needs=(Need.CURRENT, Need.LENGTHS),
    worst_by=f"mean_{ARMOUR_LOSS}",
    columns=(
        of_line(f"mean_{ARMOUR_LOSS}", "Mean armour loss", "W/m", Group.MEANS, HIGHER),
        of_line("mean_total_loss_w_per_m", "Mean total loss", "W/m", Group.MEANS, HIGHER),
        of_line("mean_resistance_ohm_per_km", "Mean resistance R", "ohm/km", Group.MEANS, HIGHER),
        of_line("mean_reactance_ohm_per_km", "Mean reactance X", "ohm/km", Group.MEANS, NEITHER),
    ),
)
LOSS = Study(
    "loss",
    doubts=Doubts.STOP_WITH_HEAT,
    module="losses",
    title="Losses",
    worst_by=ARMOUR_LOSS,
    starts_at=At.CURRENT,
    needs=(Need.CURRENT,),
    of_one_place=True,
    parts=(SEDIMENT, MEAN_LOSS),
    also_shows=(FORMULA, IEC),
    columns=(
        _loss("armour", "Armour loss"),
        _loss("armour_eddy", "Armour eddy loss"),
        _loss("armour_hysteresis", "Armour hysteresis loss"),
        _loss("conductor", "Conductor loss"),
        _loss("sheath", "Sheath loss"),
        _loss("total", "Total, without dielectric loss"),
        of_worst_section(
            "resistance_ohm_per_km",
            "Resistance R, with all metals",
            "ohm/km",
            Group.IMPEDANCE,
            HIGHER,
        ),
        of_worst_section("reactance_ohm_per_km", "Reactance X", "ohm/km", Group.IMPEDANCE, NEITHER),
        of_worst_section("inductance_mh_per_km", "Inductance L", "mH/km", Group.IMPEDANCE, NEITHER),
        of_worst_section(
            "armour_reactive_var_per_m", "Armour reactive power", "var/m", Group.METALS, NEITHER
        ),
        of_worst_section("sheath_current_a", "Sheath current", "A", Group.METALS, HIGHER),
        of_worst_section(
            "armour_flux_density_t",
            "Armour flux density, peak",
            "T",
            Group.METALS,
            HIGHER,
            is_highest_of_layers=True,
        ),
        of_worst_section(
            "armour_permeability_real", "Armour permeability, real part", "", Group.METALS, NEITHER
        ),
        of_worst_section(
            "armour_permeability_imag", "Armour permeability, imaginary", "", Group.METALS, NEITHER
        ),
        of_worst_section(ERROR_ESTIMATE, "Error of the mesh, estimated", "%", Group.METALS, HIGHER),
    ),
    section_columns=(
        in_section(ARMOUR_LOSS, "Armour loss", "W/m"),
        in_section("total_loss_w_per_m", "Total loss", "W/m"),
        in_section("conductor_temperature_c", "Conductor", "deg C"),
        in_section(SEDIMENT_RISE, "Sediment", "K"),
    ),
)
IEC_LAMBDA2 = Study(
    "iec_lambda2",
    doubts=Doubts.STOP_WITH_HEAT,
    module="standard",
    starts_at=At.CURRENT,
    repeats="lambda2",
    in_check=InCheck.QUIETLY,
    columns=(of_place("iec_lambda2", "lambda2 by IEC 60287", "", Group.SENTENCE, HIGHER),),
)
LAMBDA2 = Study(
    "lambda2",
    doubts=Doubts.STOP_WITH_HEAT,
    module="losses",
    starts_at=At.CURRENT,
    needs=(Need.RESISTANCE, Need.CURRENT),
    title="Loss factors",
    worst_by=ARMOUR_LOSS,
    of_one_place=True,
    companions=(IEC_LAMBDA2,),
    compared_with=IEC,
    columns=(
        of_worst_section("lambda2", "Armour loss factor lambda2", "", Group.LOSS_FACTORS, HIGHER),
        of_worst_section(
            "lambda2_magnetic", "lambda2, approximated for steel", "", Group.LOSS_FACTORS, HIGHER
        ),
        of_worst_section("lambda1", "Sheath loss factor lambda1", "", Group.LOSS_FACTORS, HIGHER),
        of_worst_section(
            "ac_resistance_ohm_per_km",
            "AC resistance of conductor alone",
            "ohm/km",
            Group.IMPEDANCE,
            HIGHER,
        ),
    ),
    section_columns=(in_section("lambda2", "lambda2", ""), in_section("lambda1", "lambda1", "")),
)
PERMEABILITY = Study(
    "permeability",
    doubts=Doubts.WARN,
    module="losses",
    title="The armour's equivalent tube",
    worst_by=ARMOUR_LOSS,
    starts_at=At.STEEL,
    model_must=("has_tube", "equivalent tube, so no permeability"),
    of_one_place=True,
    by_layer=True,
    columns=(
        *(
            of_worst_section(f"{name}_{part}", f"Permeability {words}, {said}", "", group, NEITHER)
            for name, (words, group) in TENSOR_PARTS.items()
            for part, said in (("real", "real"), ("imag", "imaginary"))
        ),
        of_worst_section("tube_thickness_mm", "Tube thickness", "mm", Group.TUBE, NEITHER),
        of_worst_section("wire_gap_mm", "Gap between wires", "mm", Group.WIRE_ROW, NEITHER),
        of_worst_section(
            "relative_spacing", "Wire spacing over diameter", "", Group.WIRE_ROW, NEITHER
        ),
        of_worst_section(
            "lay_angle_deg", "Lay angle, left-hand negative", "deg", Group.WIRE_ROW, NEITHER
        ),
    ),
)

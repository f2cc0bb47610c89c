"""Bad input exits 2, with the cause, the place and the mend."""

import pytest

from tests.support import (
    CASES,
    COMSOL,
    CURVED,
    DOUBLE,
    EXPORT,
    PAPER,
    TB880,
    refused,
    run,
    sets,
)

CLEAN = PAPER.read_text()

MISTYPED = [
    ("231.2", "231,2", "line 18: mean_diameter_mm = 231,2", "decimal comma"),
    ("= 1000", "= 1,000", "line 6", "thousands separator"),
    ("= 1000", '= "1,000"', "operation.current_a", "Write 1000 or 1.000"),
    ('"600-350j"', "600-350j", "line 24", "needs quotes"),
    ('"600-350j"', "600 - j350", "line 24", "needs quotes"),
    ('"600-350j"', '"600+350j"', "armour.relative_permeability", 'write "600-350j"'),
    ('"600-350j"', '"600 350j"', "armour.relative_permeability", "not a complex number"),
    ('"600-350j"', "7.5e-4", "armour.relative_permeability", "not H/m"),
    ('"left"\n', "\u201cleft\u201d\n", "line 22", "curly quotes"),
    ('"left"\n', "left\n", "line 22", "quotes"),
    ('lay_direction = "left"', "", "armour.lay_direction", 'lay_direction = "right" or "left"'),
    ("name =", "```toml\nname =", "line 3", "code fence"),
    ("frequency_hz = 50", "frequency_hz = 50\nfrequency_hz = 60", "line 8", "given twice"),
    ("frequency_hz = 50", "frequency_hz = 50\nFrequency_Hz = 60", "frequency_hz", "given twice"),
    ("is negative", "\n[armor]", "armour", "given twice"),
    ("[conductor]", "[cores]", "line 14", "given twice"),
    (
        "wire_diameter_mm = 5",
        "wire_radius_mm = 2.5",
        "wire_radius_mm",
        "Use wire_diameter_mm, twice",
    ),
    ("helix_radius_mm", "helix_diameter_mm", "helix_diameter_mm", "Use helix_radius_mm, half"),
    ("wire_diameter_mm", "wire_diameter", "armour.wire_diameter", "lacks its unit"),
    ("frequency_hz", "frequency_khz", "frequency_khz", "convert the value"),
    ("wire_count", "wire_cuont", "armour.wire_cuont = 135", "Did you mean wire_count?"),
    ("[armour]", "[amour]", "[amour]", "Did you mean armour?"),
    ("wire_diameter_mm = 5", "wire_diameter_mm = 5 mm", "line 19", "the number alone"),
    ("= 50", "= nan", "frequency_hz = nan", "not finite"),
    ("= 50", "= inf", "frequency_hz = inf", "not finite"),
    ("= 50", '= "Infinity"', "frequency_hz", "not finite"),
    ("= 50", "= true", "frequency_hz = true", "not a number"),
    ("= 50", "= [50]", "frequency_hz = [50]", "not a number"),
    ("= 50", "= 2026-01-01", "frequency_hz", "not a number"),
    ("= 50", "= 0x" + "f" * 5000, "frequency_hz", "not finite"),
    ("135 ", "135.5 ", "armour.wire_count = 135.5", "whole number"),
    ("231.2", "0.2312", "mean_diameter_mm = 0.2312", "in metres, write 231.2"),
    (
        '= 2.4\nlay_direction = "left',
        '= 2400\nlay_direction = "left',
        "2400",
        "millimetres, write 2.4",
    ),
    ('= 2.4\nlay_direction = "left', '= -2.4\nlay_direction = "left', "-2.4", "lay_direction"),
    ("5.3763e6", "5.3763", "conductivity_s_per_m = 5.3763", "MS/m, write 5376300"),
    ("conductivity_s", 'material = "steel"\nconductivity_s', "armour.material", "Keep one"),
    ("= 1000", "= 3x500", "line 6", "one conductor"),
    ("= 1000", "= 38/66", "line 6", 'as in "38/66"'),
    ("= 0.03", "= 3e-5", "ac_resistance_ohm_per_km", "ohm/m, write 0.03"),
    ("name =", "format = 2\nnew_key = 1\nname =", "format = 2", "Upgrade armourcalc"),
]
IMPOSSIBLE = [
    (PAPER, "armour.wire_count=140", "At most 139 wires"),
    (PAPER, "armour.lay_direction=right", "same direction"),
    (PAPER, "cores.helix_radius_mm=120", "outside the armour"),
    (PAPER, "cores.helix_radius_mm=110", "almost outside"),
    (PAPER, "cores.diameter_mm=95", "the cores overlap"),
    (PAPER, "armour.lay_length_m=0.1", "too short"),
    (PAPER, "armour.2.wire_count=90", "no such layer"),
    (PAPER, "armour.material=steel", "armour.temperature_c: missing"),
    (PAPER, "armour.temperature_c=70", "has no effect"),
    (PAPER, "sheath.thickness_mm=2", "conductor.diameter_mm: missing"),
    (PAPER, "conductor.skin_factor=0.5", "conductor.diameter_mm: missing"),
    (PAPER, "limits.lamda2=1", "Did you mean lambda2?"),
    (PAPER, "operation.current_a=1,000", "ambiguous"),
    (PAPER, "armour.wire_count", "KEY=VALUE"),
    (COMSOL, "cores.diameter_mm=100", "outside the armour"),
    (COMSOL, "sheath.outer_diameter_mm=95", "the cores overlap"),
    (COMSOL, "conductor.diameter_mm=80", "inside its conductor"),
    (COMSOL, "conductor.dc_resistance_ohm_per_km=0.04", "goes with conductor.material"),
    (DOUBLE, "armour.2.mean_diameter_mm=215", "at least 216.8 mm"),
    (DOUBLE, "armour.wire_count=90", "as in armour.2.wire_count"),
    (TB880, "thermal.ambient_c=95", "not above thermal.ambient_c"),
    (TB880, "armour.temperature_c=344", "-60 to 200 deg C"),
    (CURVED, "armour.permeability_curve.real=[100,200]", "unequal length"),
    (CURVED, "armour.permeability_curve.loss=[1,2,3,-4,5,6]", "point 4: negative"),
    (CURVED, "armour.permeability_curve.flux_density_t=[0,1,0.5,2,2.5,3]", "not rising at point 3"),
    (CURVED, "armour.permeability_curve.flux_density_t=[0,50,100,200,400,800]", "mT"),
]
DOUBTFUL = [
    (PAPER, ["armour.wire_count=19"], "fewer than 20 wires"),
    (PAPER, ["armour.lay_direction=right", "armour.lay_length_m=2.45"], "crossing pitch"),
    (PAPER, ["cores.helix_radius_mm=80"], "three touching cores"),
    (
        PAPER,
        [
            "armour.wire_diameter_mm=20",
            "armour.wire_count=27",
            "armour.mean_diameter_mm=190",
            "cores.helix_radius_mm=40",
        ],
        "--model wires",
    ),
    (PAPER, ["cores.lay_length_m=0.5"], "--model wires"),
    (COMSOL, ["operation.frequency_hz=15000"], "may itself change with frequency"),
    (TB880, ["conductor.dc_resistance_ohm_per_km=0.283"], "of the metal"),
    (TB880, ["sheath.material=steel"], "non-magnetic"),
]
FILES = CASES / "files"
CABLE = CASES / "misread" / "cable.toml"


@pytest.mark.parametrize(("clean", "typed", "place", "cause"), MISTYPED, ids=lambda text: text[:20])
def test_one_slip_gets_one_message(clean, typed, place, cause, tmp_path):
    assert clean in CLEAN
    file = tmp_path / "slip.toml"
    file.write_text(CLEAN.replace(clean, typed), encoding="utf-8")
    (message,) = refused("loss", file).splitlines()
    assert all(part in message for part in (str(file), place, cause)), message


@pytest.mark.parametrize(("path", "change", "cause"), IMPOSSIBLE)
def test_an_impossible_cable(path, change, cause):
    assert cause in refused("loss", path, "--set", change)


@pytest.mark.parametrize(("path", "changes", "cause"), DOUBTFUL)
def test_a_doubtful_cable_gets_its_result_and_a_warning(path, changes, cause):
    sets = [part for change in changes for part in ("--set", change)]
    result = run("loss", path, *sets, "--value", "armour_loss_w_per_m")
    assert float(result.stdout) > 0
    assert result.stderr.startswith("warning: ")
    assert cause in result.stderr


def test_every_fault_of_every_file_is_listed_and_nothing_is_written(tmp_path):
    slips = {"= 50": "= 5,0", "135 ": "500 ", "current_a": "curent_a", "5.3763e6": "5.4"}
    text = CLEAN
    for clean, typed in slips.items():
        text = text.replace(clean, typed)
    (tmp_path / "a.toml").write_text(text)
    (tmp_path / "out.csv").write_text("before")
    message = refused(
        "loss", tmp_path / "a.toml", PAPER, tmp_path / "b.toml", "-o", tmp_path / "out.csv"
    )
    causes = ["decimal comma", "At most 139", "Did you mean current_a", "MS/m", "no such file"]
    assert [cause in message for cause in causes] == [True] * len(message.splitlines())
    assert (tmp_path / "out.csv").read_text() == "before"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"# only a comment\n", "empty"),
        (b"PK\x03\x04\x14\x00\x06\x00" + bytes(range(256)), "not a text file"),
        (b"\xff\xfea", "not valid TOML"),
        (b"#" * (2**20 + 1), "1 MiB"),
        (b"a = " + b"[" * 100_000, "nested"),
        (b"a = " + b"{b = " * 10_000, "nested"),
        (b"a." * 400_000 + b"a = 1", "nested"),
        (b"a = " + b"9" * 100_000, "far too long"),
        (b'a = "' + b'\\"' * 400_000, "line 1"),
        (b"".join(b"key_%d = 1\n" % n for n in range(20_000)), "more errors"),
        (b"armour = 3\ncores = [1]\n[operation.current_a]", "must be one table"),
    ],
    ids=range(12),
)
def test_what_is_no_cable_file(content, cause, tmp_path):
    (tmp_path / "c.toml").write_bytes(content)
    assert cause in refused("loss", tmp_path / "c.toml")


def test_a_folder(tmp_path):
    assert "this is a folder" in refused("loss", tmp_path)


def test_a_key_set_twice():
    assert "given twice" in refused(
        "loss", PAPER, *sets("armour.wire_count=100", "Armour.wire_count=90")
    )


def test_the_hints_lead_to_what_was_meant():
    assert "Did you mean armour_area_mm2?" in run("check", FILES / "armour-area-limit.toml").stderr
    assert "of the same area" in refused("rating", CABLE, *sets("armour.wire_width_mm=7.5"))


@pytest.mark.parametrize(
    ("key", "hint", "misleading"),
    [
        ("armour.pe_wire_count", "not modelled", "Did you mean"),
        ("armour.wire_width_mm", "only round wires", "wire_diameter_mm"),
        ("operation.sequence", "`impedance`", "frequency_hz"),
        ("sheath.inner_diameter_mm", "plus twice the thickness", "Did you mean"),
        ("operation.current_peak_a", "sqrt(2)", "Use current_a"),
        ("operation.current_max_a", "The keys here are", "Use current_a"),
        ("conductor.max_temperature_c", "The keys here are", "Did you mean"),
        ("armour.wire_spacing_mm", "The keys here are", "Did you mean"),
        ("thermal.t5_k_m_per_w", "The keys here are", "Did you mean"),
        ("jacket.thermal_conductivity_w_per_m_k", "1 over the conductivity", "Did you mean"),
        ("installation.1.depth_m", "depth_to_axis_m or depth_to_top_m", "Use"),
        ("armour.permeability", "Did you mean relative_permeability", "Use"),
    ],
)
def test_a_hint_never_renames_one_quantity_to_another(key, hint, misleading):
    message = refused("loss", EXPORT, "--set", f"{key}=1")
    assert (hint in message, misleading in message) == (True, False), message

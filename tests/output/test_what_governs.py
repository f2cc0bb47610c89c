"""What a report says decides its verdict: the case, the section, the design and the margin."""

import re

import pytest

import armourcalc
from tests.output.pages import options_in, rows_in, section, text_in, written
from tests.support import ARRAY, EXPORT, FARM, OFFERS, close, quietly, records, run, sets

pytestmark = pytest.mark.slow

SUMMER = """
[[case]]
name = "summer"
installation.seabed.ambient_c = 24
installation.seabed.depth_to_axis_m = 2

[[variant]]
name = "sleeved"
sections = "seabed"
serving.2 = { material = "polyurethane", thickness_mm = 45 }
"""
CONTRACT = '[[case]]\nname = "contract"\nmodel = "iec"\ninstallation.landfall.ambient_c = 15\n'


@pytest.fixture
def report(tmp_path):
    def of(tables, *options):
        text = EXPORT.read_text(encoding="utf-8")
        (file := tmp_path / "cable.toml").write_text(text + tables, encoding="utf-8")
        return file, written(tmp_path / "report.html", file, *options)

    return of


def worked_rating(page):
    return float(next(row[-2] for row in rows_in(section(page, "cable-1-worked")) if row[0] == "I"))


def test_the_working_is_that_of_the_case_section_cable_and_design_that_fail(report):
    unknown = sets("armour.relative_permeability=unknown", "armour.lay_length_m=unknown")
    file, page = report(SUMMER, *unknown, "--worst-case", "--studies", "rating")
    (worst,) = records("rating", file, *unknown, "--worst-case", "--case", "summer")
    worked = section(page, "cable-1-worked")
    assert 'case "summer", section "seabed", the cable "sleeved", design 1' in text_in(worked)
    (typed,) = records("rating", file, *options_in(worked))
    assert [worked_rating(page), typed["rating_a"]] == close([worst["rating_a"]] * 2, 1e-4)
    designs = rows_in(page.partition("The designs that the searches found")[2].split("</table>")[0])
    assert "600-360j" in designs[1]
    assert ["Thermal resistivity", "3.5 to 10 K m/W", "unknown"] in rows_in(page)

    cells = {row[0]: row[1:] for row in rows_in(section(page, "cable-1-governing"))}
    assert cells["seabed"][1].startswith(f"► {worst['rating_a'] // 1:.0f} A, ")
    assert section(page, "cable-1-governing").count('governs">') == 1


def test_the_cable_that_governs_is_drawn(tmp_path):
    thick = sets("installation.entry.sleeve_thickness_mm=200")
    page = written(tmp_path / "r.html", OFFERS[1], *thick, "--studies", "rating", pictures=True)
    captions = re.findall("The cross-section of ([^.]*)\\.</figcaption>", page)
    assert [*map(text_in, captions)] == ['the cable "sleeved cable"', "the base cable"]


def test_a_limit_governs_and_not_the_lowest_rating(report):
    lifted = '[[case]]\nname = "heat wave"\ninstallation.platform.ambient_c = 50\n'
    lifted += 'limits.rating_a = "off"\nlimits.conductor_temperature_c = "off"\n'
    _, page = report(lifted, "--studies", "rating")
    assert 'step by step: case "normal"' in text_in(page)
    no_limit = [*sets("limits.rating_a=off", "limits.conductor_temperature_c=off")]
    file, page = report(lifted, *no_limit, "--studies", "rating")
    (lowest,) = records("rating", file, "--case", "heat wave")
    assert worked_rating(page) == close(lowest["rating_a"], 1e-4)


def test_a_power_is_worked_where_it_is_limited_and_not_where_the_rating_is_lowest(tmp_path):
    keys = sets("operation.reactor_share=1", "installation.entry.sleeve_thickness_mm=75")
    (rating,), (link,) = (records(study, OFFERS[1], *keys) for study in ("rating", "link"))
    assert (rating["installation"], link["link_installation"]) == ("landfall", "entry")
    page = written(tmp_path / "r.html", OFFERS[1], *keys, "--studies", "rating,link")
    assert 'section "entry"' in text_in(section(page, "cable-1-worked"))


def test_the_first_page_shows_what_the_verdict_rests_on(report):
    changes = sets("installation.seabed.ambient_c=5", "limits.rating_a.min=700")
    file, page = report(CONTRACT, *changes, "--studies", "rating")
    summary = text_in(section(page, "summary"))
    assert 'The case "contract" is computed by IEC 60287.' in summary
    assert "seabed ambient temperature, 5 °C (the file has 15 °C)" in summary
    assert "lower limit on the rating, 700 A (the file has 750 A)" in summary
    (contract,) = records("rating", file, *changes, "--case", "contract")
    assert worked_rating(page) == close(contract["rating_a"], 1e-4)


def test_only_a_number_that_fails_is_red_and_a_flag_has_its_value(report):
    summer = '[[case]]\nname = "summer"\ninstallation.landfall.ambient_c = 16\n'
    file, page = report(summer, *sets("filler.thermal_resistivity_k_m_per_w=6"))
    normal, hot = records("rating", file, "--case", "all", "--model", "iec")
    assert hot["rating_a"] < 750 < normal["rating_a"]
    assert 'class="fails"' not in page
    flag = f'750 A: {hot["rating_a"] // 1:.0f} A (landfall, case "summer")'
    assert flag in text_in(section(page, "summary"))
    _, page = report("", *sets("limits.rating_a.min=780"), "--studies", "rating")
    assert f'<span class="fails">{normal["rating_a"] // 1:.0f}<' in page


@pytest.mark.parametrize(
    ("name", "command", "narrow", "wide"),
    [
        ("rating_a", "rating", 0.99, 0.985),  # the grout and the conduction have 1.2 % between them
        ("rating_mw", "link", 0.988, 0.98),
        ("highest_temperature_c", "transient", 1.02, 1.04),
        ("armour_loss_w_per_m", "loss", 1.015, 1.03),
    ],
)
def test_a_margin_within_the_methods_error_is_not_plain_green(
    name, command, narrow, wide, tmp_path
):
    (record,) = records(command, OFFERS[1])
    for share, standing in ((narrow, "narrow"), (wide, "met")):
        limit = sets(f"limits.{name}={share * record[name]}")
        page = written(tmp_path / "r.html", OFFERS[1], *limit, "--studies", command)
        assert re.findall('class="verdict (\\w+)"', page)[-1] == standing


def test_the_peaks_have_their_moment_current_and_ambient(tmp_path):
    page = written(tmp_path / "r.html", FARM, "--studies", "transient")
    rows = {row[0]: row[1:] for row in rows_in(section(page, "cable-1-governing"))}
    _, where, when, current, _ = rows["Highest conductor temperature"]
    history = quietly("history", cable := armourcalc.load(FARM))
    number = [cable.values[f"installation.{n}.name"] for n in (1, 2, 3)].index(where) + 1
    step = history[f"installation_{number}_temperature_c"].argmax()
    assert float(when.split()[0]) == close(history["hours"][step] / 24, 1e-3)
    power = f"operation.power_mw={history['load_mw'][step]}"
    assert f"{current.split()[0]}" in run("loss", FARM, *sets(power), "--section", where).stdout
    assert rows["Conductor in the emergency"][2].startswith("72 h into the emergency, which starts")


def test_a_peak_in_winter_has_winters_ambient(tmp_path):
    seasons = ("ambient_c=10", "ambient_swing_k=8", "warmest_day=182.5", "depth_to_axis_m=0.3")
    year = ("values=[500,1,1,1,1,1,1,1,1,1]", "unit=A", "step_minutes=52560", "start_day=1")
    keys = sets(*(f"installation.{k}" for k in seasons), *(f"load.{k}" for k in year))
    keys += sets("accept=power-above-peak", "operation.current_a=500")
    page = written(tmp_path / "r.html", ARRAY, *keys, "--studies", "transient")
    *_, when, current, ambient = rows_in(section(page, "cable-1-governing"))[1]
    assert (when, current) == ("36.5 days after the start of the series", "500 A")
    assert 2 < float(ambient.split()[0]) < 7


def test_an_extract_says_so_and_leaves_out_what_it_does_not_use(tmp_path):
    page = written(tmp_path / "r.html", OFFERS[1], "--studies", "field,transient")
    text = text_in(re.sub("(?s)<style.*</style>", "", page))
    assert "EXAMPLE-001 (extract)" in text
    assert re.search(r'@bottom-left { content: "Extract', page)
    assert not re.search("(?i)short.circuit|mass", text)
    assert "seabed, 0.2 m deep" in text_in(section(page, "summary"))
    whole = written(tmp_path / "r.html", OFFERS[1])
    assert "xtract" not in whole
    assert 'id="cable-1-lambda2"' not in whole


def test_a_field_that_is_higher_in_another_case_is_on_the_extracts_first_page(report):
    file, page = report(
        '[[case]]\nname = "gale"\noperation.current_a = 790\n', "--studies", "field"
    )
    (gale,) = records("field", file, "--case", "gale")
    assert f'{gale["magnetic_field_ut"]:.2f} µT, in the case "gale"' in text_in(
        section(page, "summary")
    )


def test_a_warning_keeps_its_case_and_its_offer(report, tmp_path):
    _, page = report('[[case]]\nname = "worn"\narmour.wire_count = 12\n', "--studies", "rating")
    assert 'In the case "worn": Armour wire count = 12' in text_in(section(page, "summary"))
    project = OFFERS[0].with_name("project.toml").read_text(encoding="utf-8")
    (tmp_path / "project.toml").write_text(project.replace("= 370 ", "= 410 "), encoding="utf-8")
    (offer := tmp_path / "offer.toml").write_bytes(OFFERS[1].read_bytes())
    assert f"project.toml, for {offer}: operation.power_mw" in run("link", offer).stderr


@pytest.mark.parametrize(
    ("cable", "limit"),
    [(EXPORT, "installation_1_rating_a=2000"), (FARM, "installation_2_highest_temperature_c=30")],
)
def test_a_limit_on_one_sections_own_column_is_worked_in_that_section(cable, limit, tmp_path):
    page = written(tmp_path / "r.html", cable, *sets(f"limits.{limit}"))
    assert 'section "seabed"' in text_in(section(page, "cable-1-worked"))


def test_a_rating_in_time_is_worked_in_the_section_that_limits_it(tmp_path):
    keys = sets("load.values=[1]", "limits.dynamic_rating_mw=900")
    (steady,) = records("link", FARM)
    page = written(tmp_path / "r.html", FARM, *keys, "--studies", "rating,transient")
    limiting = steady["link_installation"]  # as a flat load's highest peak is the link's rating
    rows = {row[0].partition(" at least")[0]: row[-1] for row in rows_in(section(page, "summary"))}
    assert limiting in rows["Highest allowed peak"]
    assert f'section "{limiting}"' in text_in(section(page, "cable-1-worked"))

"""The HTML report."""

import base64
import hashlib
import html
import json
import re
import shutil
from xml.etree import ElementTree

import pytest

import armourcalc
from armourcalc.catalogue import COMMANDS
from armourcalc.columns import column
from armourcalc.output.report.methods import every_method
from armourcalc.output.report.tables import typeset
from tests.browser import BROWSER, opened
from tests.output.pages import rows_in, section, text_in, written
from tests.support import (
    ARRAY,
    EXPORT,
    OFFERS,
    PAPER,
    ROOT,
    TB880,
    close,
    codes,
    records,
    refused,
    run,
    sets,
    text_of,
)

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def tender(tmp_path_factory):
    """Offer C, which has a variant, beside a cable that has few studies."""
    return written(
        tmp_path_factory.mktemp("report") / "report.html", OFFERS[2], PAPER, pictures=True
    )


@pytest.mark.parametrize(
    "study",
    [s for s in COMMANDS[:-1] if s.name not in ("lambda2", "cost")],
    ids=lambda study: study.name,
)
def test_the_results_are_those_of_the_json(study, tender):
    (record,) = records(study.name, OFFERS[2])
    table = section(tender, f"cable-1-{study.name}").partition("</table>")[0]
    printed = {(row[0], row[1]): row[2] for row in rows_in(table) if len(row) > 2}
    compared = 0
    for name, value in record.items():
        about = column(name)
        cell = about and printed.get((about.label, typeset(about.unit)))
        if cell and not name.startswith("installation_"):
            assert float(cell.replace(",", "")) == close(value, 1e-2), name
            compared += 1
    assert compared >= 3


def summary_rows(page):
    return {row[0]: row[1:] for row in rows_in(section(page, "summary"))}


def test_the_first_page_compares_the_answers_and_judges_the_limits(tender):
    rows = summary_rows(tender)
    ours, standard = records("link", OFFERS[2], "--model", "refined,iec")
    power = ours["rating_mw"]
    assert rows["Highest power by our model , entry"] == ["MW", f"{power // 1:.0f}", "-"]
    assert rows["Highest power by IEC 60287 , entry"][1] == f"{standard['rating_mw'] // 1:.0f}"
    (hot,) = records("link", OFFERS[2], *sets("filler.thermal_resistivity_k_m_per_w=10"))
    assert rows["Highest power with the worst filler , entry"][1] == f"{hot['rating_mw'] // 1:.0f}"
    assert rows["Highest power at least 370 MW, continuous"][0] == (
        f"{power // 1:.0f} MW met margin +{(power - 370) // 1:.0f} MW "
        f'{ours["link_installation"]}, case "normal"'
    )
    assert rows["Verdict"] == ["Meets every limit", "No limits"]
    summary = text_in(section(tender, "summary"))
    for words in (
        "Not judged in entry, crossing, landfall and land",
        "has no safety margin",
        "from secondary sources",
        "for 1 s",
        "with an assumed net current of 1 %",
        "EXAMPLE-001",
    ):
        assert words in summary


def test_the_first_page_says_what_would_reverse_its_verdict(tmp_path):
    def summary(*arguments):
        page = written(tmp_path / "report.html", *arguments, "--studies", "rating")
        return text_in(section(page, "summary"))

    (rating,) = records("rating", EXPORT)
    just_met = sets(f"limits.rating_a.min={rating['rating_a'] - 1}")
    assumed = summary(EXPORT, *just_met)
    assert "By IEC 60287, the rating would break its limit" in assumed
    assert "With the worst filler, the rating would break its limit" in assumed
    assert "T2" not in assumed
    typed = summary(
        EXPORT,
        *sets("filler.thermal_resistivity_k_m_per_w=6", "thermal.t2_method=iec", "accept=low-t2"),
    )
    assert "worst filler" not in typed
    assert "combines our losses with IEC's T2" in typed
    assert "If that is IEC's T2" in summary(TB880)


@pytest.mark.parametrize("steel", ["600-350j", "unknown"])
def test_the_first_page_says_when_another_basis_would_break_a_temperature(steel, tmp_path):
    load = ("load.values=[100,60]", "load.step_minutes=240", "load.peak_a=800")
    keys = (*load, "installation.platform.ambient_c=0", f"armour.relative_permeability={steel}")
    cable = [EXPORT, "--worst-case", *sets(*keys)]
    ours, by_iec, hot_filler = (
        records("transient", *cable, *more)[0]["highest_temperature_c"]
        for more in ((), ("--model", "iec"), sets("filler.thermal_resistivity_k_m_per_w=10"))
    )
    limit = (by_iec + hot_filler) / 2
    assert ours < limit
    limited = [*cable, *sets(f"limits.highest_temperature_c={limit}"), "--studies", "transient"]
    summary = text_in(section(written(tmp_path / "report.html", *limited), "summary"))
    assert "Meets these limits" in summary
    for basis, value in (("By IEC 60287", by_iec), ("With the worst filler", hot_filler)):
        sentence = f"{basis}, the highest conductor temperature would break its limit"
        assert (sentence in summary) == (value > limit)


def test_each_number_of_a_worst_case_is_its_own_worst(tmp_path):
    unknown, name = sets("armour.relative_permeability=unknown"), "zero_resistance_ohm_per_km"
    studies = ("--studies", "rating,impedance")
    page = written(tmp_path / "report.html", ARRAY, *unknown, "--worst-case", *studies)
    ends = [bound["value"] for bound in records("bounds", ARRAY, *unknown, "--columns", name)]
    (cells,) = (row for label, row in summary_rows(page).items() if "R0" in label)
    assert list(map(float, cells[1].partition(": ")[2].split(" to "))) == close(ends, 1e-3)
    assert "searched: armour relative permeability" in text_in(page)


def test_a_report_of_some_studies_holds_no_price(tmp_path):
    secret = sets("cost.cable_per_m=6543", "limits.total_cost=987654321", "field.half_width_m=30")
    page = written(tmp_path / "report.html", OFFERS[0], *secret, "--studies", "field,transient")
    text = text_in(re.sub("(?s)<style.*</style>", "", page))
    assert not re.search(r"(?i)6543|987654321|EUR\b|price|cost", text)
    assert re.findall(r'id="cable-1-(\w+)"', page) == ["transient", "field", "governing"]
    assert summary_rows(page)["Verdict"] == ["Meets these limits"]
    assert "Did you mean field?" in refused(
        "report", EXPORT, "--studies", "feld", "-o", tmp_path / "r.html"
    )


def test_each_input_has_its_true_origin_and_its_note(tmp_path):
    notes = (
        '[notes]\n"armour.relative_permeability" = "<i>Lot 12"\n"conductor.area_mm2" = "Sheet 3"\n'
    )
    (cable := tmp_path / "cable.toml").write_text(
        EXPORT.read_text(encoding="utf-8") + notes, encoding="utf-8"
    )
    page = written(
        tmp_path / "report.html", cable, *sets("conductor.area_mm2=1200"), "--studies", "rating"
    )
    for row in (
        ["Area", "1200 mm²", "override"],
        ["Relative permeability <i>Lot 12", "600-350j", "file"],
        ["Thermal resistivity", "3.5 K m/W", "material"],
        ["Electrical resistivity at 20 °C", "1.38e-07 Ω m", "material"],
        ["Skin factor", "1", "assumed"],
    ):
        assert row in rows_in(page)
    assert "Sheet 3" not in page
    assert "typed Sheet 3" in text_of("describe", cable)


def test_it_is_written_for_a_reader(tender):
    text = text_in(re.sub("(?s)<style.*</style>|<code>.*?</code>", "", tender))
    assert not re.findall(r"lambda2|deg C|unknown unknown|Assumed:|`|--[a-z]+|\w+_mm\b", text)
    for kind in ("Table", "Figure"):
        numbers = list(map(int, re.findall(rf"{kind} (\d+)\.", text)))
        assert numbers == list(range(1, len(numbers) + 1))


def test_a_letter_that_no_font_has_gives_a_warning(tmp_path):
    for name, expected in (("Kabel Ø µ", set()), ("\U0001342f\U00018d00", {"missing-font"})):
        result = run("describe", EXPORT, *sets(f"name={name}"), "--plot", tmp_path / "plot.svg")
        assert codes(result) == expected


def test_a_font_that_matplotlib_has_not_listed_yet_is_found(tmp_path, monkeypatch):
    from matplotlib import font_manager

    fonts = font_manager.fontManager.ttflist
    usual = [font for font in fonts if font.name == "DejaVu Sans"]
    newer = [font.fname for font in fonts if font.name == "STIXGeneral"]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", usual)
    for installed, expected in (([], {"missing-font"}), (newer, set())):
        monkeypatch.setattr(font_manager, "findSystemFonts", installed.copy)
        name = sets("name=\N{MATHEMATICAL BOLD FRAKTUR CAPITAL A}")
        assert codes(run("describe", EXPORT, *name, "--plot", tmp_path / "plot.svg")) == expected


def test_it_records_its_inputs_and_needs_nothing_else(tender):
    for path in (OFFERS[2], OFFERS[2].with_name("project.toml"), PAPER):
        assert hashlib.sha256(path.read_bytes()).hexdigest() in tender
    assert f"armourcalc {armourcalc.__version__}" in tender
    assert "<script" not in tender
    assert set(re.findall(r'(?:src|href)="(data:|#|)', tender)) == {"data:", "#"}


def test_only_the_methods_that_apply_are_shown(tender, tmp_path):
    filament, methods = written(tmp_path / "report.html", PAPER), every_method()

    def shown(page):
        titles = re.findall("<h3>(.*)</h3>", section(page, "methods"))
        return {topic for topic, one in methods.items() if one.title in map(html.unescape, titles)}

    assert shown(filament) == {"refined", "filaments"}
    assert {"solid_fill", "soil_layers", "heat_sources", "sediment", "field", "cost"} < shown(
        tender
    )
    assert not {"jtube", "air", "group", "wires", "unknowns"} & shown(tender)


def test_the_errors_are_those_of_the_validation_page():
    page = (ROOT / "docs" / "reference" / "validation.md").read_text(encoding="utf-8")
    measured = [method for method in every_method().values() if method.error]
    assert len(measured) > 15
    for method in measured:
        assert f"| {method.title} | {method.error} |" in page


def test_the_same_inputs_give_the_same_bytes(tmp_path):
    first, second = (
        written(tmp_path / name, PAPER, pictures=True) for name in ("a.html", "b.html")
    )
    assert first == second


def test_a_failed_study_stands_in_its_place(tmp_path):
    changes = sets(
        "load.file=missing.csv", "limits.highest_temperature_c=90", "limits.lambda2=1e-9"
    )
    page = written(tmp_path / "report.html", ARRAY, *changes, exit_code=2)
    assert "missing.csv: there is no such file" in section(page, "cable-1-transient")
    assert "Rating: " in section(page, "cable-1-rating")
    assert re.search("not judged.*broken", text_in(section(page, "summary")))


def test_broken_limits_and_accepted_warnings_are_shown_and_do_not_fail(tmp_path):
    path = tmp_path / "report.html"
    changes = sets("armour.wire_count=10", "accept=few-wires", "limits.armour_loss_w_per_m=0.01")
    result = run("report", PAPER, *changes, "-o", path)
    assert (result.exit_code, result.stderr) == (0, "")
    first = text_in(section(path.read_text(encoding="utf-8"), "summary"))
    assert "Breaks 1 limit" in first
    assert re.search(r"Accepted in the file\. Armour wire count = 10: .*\[few-wires\]", first)


def test_unknowns_need_the_worst_case(tmp_path):
    path, unknown = tmp_path / "report.html", sets("armour.relative_permeability=unknown")
    assert "--worst-case" in refused("report", PAPER, *unknown, "-o", path)
    assert not path.exists()
    arguments = [PAPER, *unknown, "--worst-case", *sets("limits.armour_loss_w_per_m=5")]
    (worst,) = records("loss", *arguments)
    assert f"{worst['armour_loss_w_per_m']:.3g} W/m broken" in text_in(written(path, *arguments))


def test_text_from_a_cable_file_stays_text(tmp_path):
    name = '<b>$x^2$</b> --> & "{{ 1 }}"'
    page = written(
        tmp_path / "report.html",
        ARRAY,
        *sets(
            f"name={name}",
            f"installation.name={name}",
            f'report.document="; }} </style>{name}',
            f"report.author={name}",
        ),
        pictures=True,
    )
    assert "<b>$" not in page
    assert page.count("</style>") == 1
    assert name in text_in(section(page, "cable-1-rating") + section(page, "summary"))
    for encoded in re.findall('base64,([^"]*)', page):
        drawing = ElementTree.fromstring(base64.b64decode(encoded))
        assert not [node for node in drawing.iter() if node.tag.endswith("}b")]


def test_no_input_is_overwritten_and_the_name_says_html(tmp_path):
    cable = shutil.copy(EXPORT, tmp_path / "cable.html")
    assert "would overwrite" in refused("report", cable, "-o", cable)
    assert ".html" in refused("report", cable, "-o", tmp_path / "report.pdf")


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_a_browser_finds_no_failed_request_and_nothing_too_wide(tender, tmp_path):
    """The text of an A4 page is 673 pixels wide. The copy has the styles of print, and a probe."""
    probe = """<script>addEventListener("load", () => {
      const all = [...document.body.querySelectorAll("*")], page =
      document.body.getBoundingClientRect(); document.body.dataset.found = JSON.stringify({
        pictures: document.images.length,
        failed: [...document.images].filter(one => !one.naturalWidth).length,
        requests: performance.getEntriesByType("resource").map(one => one.name),
        wide: all.filter(one => one.getBoundingClientRect().right > page.right + 1).length,
        tall: all.filter(one => one.matches(".row, figure") && one.offsetHeight > 990).length,
      })})</script><style>body { width: 673px }</style>"""
    path = tmp_path / "probed.html"
    path.write_text(tender.replace("@media print", "@media all") + probe, encoding="utf-8")
    shown = opened(path, "--window-size=1200,900", "--dump-dom")
    found = json.loads(html.unescape(re.search(r'data-found="([^"]*)"', shown)[1]))
    assert found == {"pictures": 8, "failed": 0, "requests": [], "wide": 0, "tall": 0}

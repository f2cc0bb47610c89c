"""The HTML report."""

import base64
import hashlib
import html
import json
import re
import shutil
from math import sqrt
from xml.etree import ElementTree

import pytest

import armourcalc
from armourcalc.catalogue import COMMANDS
from armourcalc.columns import column
from armourcalc.output.report.methods import every_method
from armourcalc.output.report.tables import typeset
from tests.browser import BROWSER, opened
from tests.support import (
    ARRAY,
    EXPORT,
    OFFERS,
    PAPER,
    ROOT,
    TB880,
    close,
    records,
    refused,
    run,
    sets,
)

pytestmark = pytest.mark.slow


def written(path, *arguments, exit_code=0):
    result = run("report", *arguments, "-o", path)
    assert (result.exit_code, result.stdout) == (exit_code, ""), result.stderr
    return path.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def tender(tmp_path_factory):
    """Offer C, which has a variant, beside a cable that has few studies."""
    return written(tmp_path_factory.mktemp("report") / "report.html", OFFERS[2], PAPER)


def text_in(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def section(page, name):
    return page.partition(f'id="{name}"')[2].partition("</section>")[0]


def rows_in(markup):
    rows = re.findall(r"(?s)<tr.*?</tr>", markup)
    return [[text_in(cell) for cell in re.findall(r"(?s)<t[dh][ >].*?</t[dh]>", r)] for r in rows]


def recomputed(page, position):
    """The rating from the printed inputs of one column, and the printed rating."""
    rows = rows_in(section(page, "cable-1-worked"))[1:]
    n = {row[0]: float(row[position]) for row in rows}
    hot = n["R0"] * (1 + n["\N{GREEK SMALL LETTER ALPHA}"] * (n["θ"] - 20))
    resistance = 1e-3 * hot * (1 + n["k"] * (n["ys"] + n["yp"]))
    outer = n["T3"] + n["T4"]
    rise = n["θ"] - n["θa"] - n["Δθs"] - n["Wd"] * (n["T1"] / 2 + 3 * (n["T2"] + outer))
    thermal = n["T1"] + 3 * (1 + n["λ1"]) * n["T2"] + 3 * (1 + n["λ1"] + n["λ2"]) * outer
    thermal += 3 * n["λ1"] * n["Tu"]
    assert (1e3 * resistance, thermal) == close((n["R"], n["T"]), 2e-4)
    return sqrt(rise / (resistance * thermal)), n["I"]


def assert_ratings_follow(page, *arguments):
    for position, model in ((3, "refined"), (4, "iec")):
        by_hand, printed = recomputed(page, position)
        assert by_hand == close(printed, 2e-4)
        (found,) = records("rating", *arguments, "--model", model)
        assert printed == close(found["rating_a"], 2e-4)


def test_both_ratings_follow_from_the_printed_numbers(tender):
    assert_ratings_follow(tender, OFFERS[2])
    assert re.search(r"the losses give \+[\d.]+ %, and T2 by conduction -[\d.]+ %", tender)


@pytest.mark.parametrize(
    "arguments",
    [[TB880], [ARRAY, *sets("installation.kind=air", "installation.sun_w_per_m2=1000")]],
    ids=["stated", "in the sun"],
)
def test_other_circuits_follow_too(arguments, tmp_path):
    assert_ratings_follow(written(tmp_path / "report.html", *arguments), *arguments)


@pytest.mark.parametrize("study", COMMANDS, ids=lambda study: study.name)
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


def test_the_first_page_compares_the_answers_and_judges_the_limits(tender):
    rows = {row[0]: row[1:] for row in rows_in(section(tender, "summary"))}
    (rating,), (link,) = records("rating", OFFERS[2]), records("link", OFFERS[2])
    assert rows["Rating"] == ["A", f"{rating['rating_a'] // 1:.0f}", "-"]
    assert rows["Armour loss"][2] == "11.5"
    power = link["rating_mw"]
    assert rows["Highest power at least 370 MW"][0].startswith(
        f"{power // 1:.0f} MW met margin +{(power - 370) // 1:.0f} MW"
    )
    assert rows["Verdict"] == ["Meets every limit", "No limits"]
    assert "with an assumed net current of 1 %" in text_in(section(tender, "summary"))


def test_it_records_its_inputs_and_needs_nothing_else(tender):
    for path in (OFFERS[2], OFFERS[2].with_name("project.toml"), PAPER):
        assert hashlib.sha256(path.read_bytes()).hexdigest() in tender
    assert f"armourcalc {armourcalc.__version__}" in tender
    assert "<script" not in tender
    assert set(re.findall(r'(?:src|href)="(data:|#|)', tender)) == {"data:", "#"}
    assert ["skin_factor", "1", "assumed"] in rows_in(tender)


def test_only_the_methods_that_apply_are_shown(tender, tmp_path):
    filament, methods = written(tmp_path / "report.html", PAPER), every_method()

    def shown(page):
        titles = re.findall("<h3>(.*)</h3>", section(page, "methods"))
        return {topic for topic, one in methods.items() if one.title in map(html.unescape, titles)}

    assert shown(filament) == {"refined", "formula", "filaments"}
    assert {"duct", "soil_layers", "heat_sources", "sediment", "field", "cost"} < shown(tender)
    assert not {"jtube", "air", "group", "wires", "unknowns"} & shown(tender)


def test_the_errors_are_those_of_the_validation_page():
    page = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    measured = [method for method in every_method().values() if method.error]
    assert len(measured) > 15
    for method in measured:
        assert f"| {method.title} | {method.error} |" in page


def test_the_same_inputs_give_the_same_bytes(tmp_path):
    assert written(tmp_path / "one.html", PAPER) == written(tmp_path / "other.html", PAPER)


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
    assert re.search(r"Accepted in the file\..*\[few-wires\]", first)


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
        tmp_path / "report.html", ARRAY, *sets(f"name={name}", f"installation.name={name}")
    )
    assert "<b>" not in page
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
        tall: all.filter(one => one.matches("table, figure") && one.offsetHeight > 990).length,
      })})</script><style>body { width: 673px }</style>"""
    path = tmp_path / "probed.html"
    path.write_text(tender.replace("@media print", "@media all") + probe, encoding="utf-8")
    shown = opened(path, "--window-size=1200,900", "--dump-dom")
    found = json.loads(html.unescape(re.search(r'data-found="([^"]*)"', shown)[1]))
    assert found == {"pictures": 7, "failed": 0, "requests": [], "wide": 0, "tall": 0}

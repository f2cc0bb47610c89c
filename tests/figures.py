"""Redraws the manual's own pictures: `python -m tests.figures`."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.output.plots.cross_section import add_cross_section
from tests.browser import opened
from tests.support import COMSOL, EXPORT, FARM, OFFERS, PAPER, ROOT, run, varied

DOCS = ROOT / "docs"
ARROW = {"arrowstyle": "-", "linewidth": 0.8}
SPAN = {"arrowstyle": "<->", "linewidth": 1.1, "shrinkA": 0, "shrinkB": 0}


def draw_section(chart):
    add_cross_section(chart, resolve(armourcalc.load(EXPORT)).base)
    labels = [
        ("conductor", (0, 62), (-150, 128)),
        ("insulation: T1", (-32, 62), (-150, 100)),
        ("sheath or screen:\nits loss is lambda1", (-46.5, 56), (-150, 62)),
        ("jacket, filler and\nbedding: T2", (-80, 35), (-150, 18)),
        ("armour: its loss\nis lambda2", (-112, -24), (-150, -30)),
        ("serving: T3", (-103, -60), (-150, -72)),
        ("soil, air or water: T4", (-100, -100), (-150, -105)),
    ]
    for text, point, place in labels:
        chart.annotate(text, point, place, ha="right", va="center", arrowprops=ARROW)
    chart.annotate(
        "cover: the share of the circle\nthat the wires take",
        (40, -107),
        (40, -145),
        ha="center",
        va="center",
        arrowprops=ARROW,
    )
    chart.set(xlim=(-275, 130), ylim=(-160, 140))
    chart.axis("off")


def draw_lays(chart):
    """From the side, with the near half of each helix in full."""
    z, cores, wires = np.linspace(0, 3.6, 2000), 2.4, 3.0
    helices = (
        ("a core, right-hand", 0.3, cores, "#c87533"),
        ("a wire, left-hand", 0.5, -wires, "#3d6491"),
    )
    for label, radius, lay, colour in helices:
        turn = 2 * np.pi * z / lay
        height = radius * np.cos(turn)
        chart.plot(z, height, ":", color=colour, linewidth=1)
        chart.plot(
            z, np.where(np.sin(turn) > 0, height, np.nan), color=colour, linewidth=3, label=label
        )
    chart.axhspan(-0.5, 0.5, color="#f2eee4", zorder=0)
    chart.axhline(0, color="grey", linewidth=0.6, linestyle="-.")
    spans = (
        ("the armour's lay length", wires, 0.85),
        ("the cores' lay length", cores, 0.62),
        ("crossing pitch", 1 / (1 / cores + 1 / wires), -0.72),
    )
    for text, length, height in spans:
        chart.annotate("", (0, height), (length, height), arrowprops=SPAN)
        chart.text(length / 2, height + 0.03, text, ha="center", va="bottom")
    slope = np.arctan(2 * np.pi * 0.5 / wires)
    arc = 2.25 + 0.3 * np.exp(1j * np.linspace(0, slope, 20))
    chart.plot(arc.real, arc.imag, color="black", linewidth=1)
    chart.text(2.3, -0.13, "lay angle")
    chart.set(ylim=(-1.2, 1.1), aspect="equal", title="Contra-laid: the hands differ")
    chart.legend(loc="lower right", frameon=False)
    chart.axis("off")


def draw_report():
    """The first page of the tender's report, as Chromium prints it."""
    with tempfile.TemporaryDirectory() as folder:
        page, pdf = Path(folder, "report.html"), Path(folder, "report.pdf")
        assert run("report", *OFFERS, "-o", page).exit_code == 0
        opened(page, "--no-pdf-header-footer", f"--print-to-pdf={pdf}")
        first_page = ["-png", "-r", "100", "-singlefile"]
        subprocess.run(["pdftoppm", *first_page, pdf, DOCS / "report"], check=True)


if __name__ == "__main__":
    draw_report()
    figure = Figure(figsize=(11.5, 4.6), dpi=100, layout="constrained")
    section, lays = figure.subplots(1, 2, width_ratios=(1.15, 1))
    draw_section(section)
    draw_lays(lays)
    figure.savefig(DOCS / "reference" / "terms.png")
    assert run("describe", EXPORT, "--plot", DOCS / "reference" / "section.png").exit_code == 0
    wires = ("--wires", "25:135", *varied("armour.relative_permeability=150-50j,600-350j"))
    plot = ("--model", "refined,formula", "--plot", DOCS / "loss-against-wires.png")
    assert run("sweep", PAPER, *wires, *plot).exit_code == 0
    assert (
        run(
            "loss", COMSOL, "--model", "wires", "--plot", DOCS / "reference" / "wire-section.png"
        ).exit_code
        == 0
    )
    assert run("transient", FARM, "--plot", DOCS / "wind-year.png").exit_code == 0

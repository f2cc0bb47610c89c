"""One project against brute force: the verdicts of `check`, `sweep` and `report`, and the rows."""

import json
import random
import re
from copy import deepcopy
from typing import NamedTuple

import tomli_w

from armourcalc import CableError
from tests.output.pages import options_in, rows_in, section, text_in, without_pictures
from tests.projects.brute_force import (
    EMERGENCY,
    OF_A_PLACE,
    OF_THE_LINE,
    cable_of,
    cases_of,
    grid,
    is_too_hot,
    values_of,
)
from tests.projects.generator import project
from tests.projects.properties import check_estimates, check_properties
from tests.support import run, sets, unwrapped

OWN = "the conductor's own limit"
_OWN_KEY, _OWN_COLUMNS = (
    "(thermal.max_conductor_c)",
    ("conductor_temperature_c", "highest_temperature_c"),
)
_OF_A_PROJECT = (
    "operation",
    "installation",
    "soil_layer",
    "heat_source",
    "variant",
    "load",
    "limits",
    "case",
)
_BY_IEC = ("rating_a", "rating_mw", *_OWN_COLUMNS, "outer_diameter_mm", "lambda2")
_HIGHEST_IS_ALL = ("highest_temperature_c", "highest_sediment_rise_k")  # only a maximum is natural


def _agreement(name):
    """By IEC's resistances a power gives slightly other currents than brute force takes."""
    return 1e-3 if name.startswith("iec_") else 1e-6


class Truth(NamedTuple):
    """The worst value of one side of a result."""

    value: float
    is_minimum: bool
    slack: float  # within which the product must find it

    def limit(self, is_met):
        outwards = self.slack * (-1 if self.is_minimum else 1)
        return {"min" if self.is_minimum else "max": self.value + outwards * (1 if is_met else -1)}


class Trial:
    def __init__(self, seed, folder):
        self.tables, self.draw, self.folder = project(seed), random.Random(f"limits {seed}"), folder
        self.file, self.faults = folder / "project.toml", []
        self.is_split = seed % 3 == 0
        self.cases, self.designs = cases_of(self.tables), grid(self.tables)
        self.worst_case = ["--worst-case"] if cable_of(self.tables).unknowns else []

    def run(self):
        """What the product gets wrong, as sentences. The project is left in `file`."""
        truths, too_hot = self._truths(), self._too_hot()
        broken = set(self.draw.sample(sorted(truths), min(len(truths), self.draw.randint(0, 1))))
        self._write({name: truth.limit(name not in broken) for name, truth in truths.items()})
        breaches = self._breaches()
        self.expect("too hot by check", {case for *_, case, _ in breaches.get(OWN, ())}, too_hot)
        broken |= {OWN} if too_hot else set()
        self.expect("check breaks", set(breaches), broken)
        self._report(broken)
        self._sweep(not broken)
        check_properties(self)
        return self.faults

    def expect(self, what, given, true):
        if given != true:
            self.faults.append(f"{what}: {given}, and not {true}")

    def _cases_with(self, column):
        """The cases that do not lift a typed limit on this column."""
        lifting = {"overload", *(() if column in _BY_IEC else ("standard",))}
        return [case for case in self.cases if case not in lifting]

    def _write(self, limits):
        self.written = deepcopy(self.tables) | ({"limits": limits} if limits else {})
        for case in self.written.get("case", ()):
            lifted = [name for name in limits if case["name"] not in self._cases_with(name)]
            case |= {f"limits.{name}": "off" for name in lifted}
        offer = dict(self.written)
        if self.is_split:  # into a project, and an offer that adds to its cases
            project = {name: offer.pop(name) for name in _OF_A_PROJECT if name in offer}
            if len(cases := project.get("case", [])) > 1:
                offer["case"], project["case"] = cases[:1], cases
            (self.folder / "shared.toml").write_text(tomli_w.dumps(project))
            offer["include"] = "shared.toml"
        self.file.write_text(tomli_w.dumps(offer))

    def _too_hot(self):
        """The cases in which some design passes the conductor's limit, unless they lift it."""
        lifting = [c["name"] for c in self.tables.get("case", ()) if "off" in c.values()]
        return {
            name
            for name, case in self.cases.items()
            if name not in lifting and any(is_too_hot(case, design) for design in self.designs)
        }

    def _truths(self):
        names = [
            name for text in (*OF_A_PLACE.values(), *OF_THE_LINE.values()) for name in text.split()
        ]
        names = [name for name in names if name != EMERGENCY]  # which has the conductor's own limit
        if "load" not in self.tables and "overload" not in self.tables:
            names = [name for name in names if name not in OF_THE_LINE["transient"].split()]
        self.draw.shuffle(names)
        names.sort(key=lambda name: not ("overload" in self.tables and name.startswith("overload")))
        names = names[: self.draw.choice([0, 3, 6, 6])]
        if "overload" in self.cases:  # whose own limit is the one on these columns
            names = [name for name in names if name not in _OWN_COLUMNS]
        try:
            values = self._values(self.designs, names, self.cases)
        except CableError:  # a load that runs away leaves no value to put a limit on
            assert self._too_hot()
            values = {}
        sides = {name: name not in _HIGHEST_IS_ALL and self.draw.random() < 0.3 for name in values}
        truths = {name: self._truth(name, values[name], sides[name]) for name in values}
        # With every limit just too tight, `check` must break them all. It names its worst designs,
        # which may lie between the points of the grid, so brute force computes those too.
        self._write({name: truth.limit(is_met=False) for name, truth in truths.items()})
        breaches = {name: each for name, each in self._breaches().items() if name != OWN}
        self.expect("with every limit too tight, check breaks", set(breaches), set(truths))
        for name, each in breaches.items():
            for value, where, case, design in each:
                there = self._values([design], [name], [case])[name]
                values[name] += there
                named = [v for v, place in there if place in (where, None) or where is None]
                if not any(abs(v - value) <= _agreement(name) * abs(value) for v in named):
                    self.faults.append(f"{name} is not {value} in {where}, {case}, but {there}")
            truths[name] = self._truth(name, values[name], sides[name])
        return truths

    def _values(self, designs, names, cases):
        each = [
            values_of(self.cases[case], design, [n for n in names if case in self._cases_with(n)])
            for design in designs
            for case in cases
            if case != "overload"
        ]
        joined = {
            name: [pair for values in each for pair in values.get(name, ())] for name in names
        }
        return {name: pairs for name, pairs in joined.items() if pairs}

    def _truth(self, name, pairs, is_minimum):
        value = (min if is_minimum else max)(value for value, _ in pairs)
        searched = 0.1 if name.endswith("_c") else 2e-3 * abs(value)
        return Truth(
            value,
            is_minimum,
            (searched if self.worst_case else 10 * _agreement(name) * abs(value)) + 1e-12,
        )

    def _breaches(self):
        """By column: each value, section, case and design that `check` names."""
        result, breaches = run("check", self.file), {}
        if result.exit_code == 2:
            self.faults.append(f"check fails: {result.stderr.strip()}")
        lines = unwrapped(result.stdout).replace(
            "the design is overloaded", f"x = 0 is past its limit {_OWN_KEY}"
        )
        for name, value, rest in re.findall(r"(\S+) = (\S+) is \w+ its limit(.*)", lines):
            name = OWN if ".max_conductor_c)" in rest else name
            place = re.search(r'section "(.*?)"', rest)
            design = re.findall(r'([\w.]+) = "?([^,"]+)', rest.partition("worst case:")[2])
            name = re.sub(r"^armour([._])\d.", r"armour\1", name).replace(
                "armour_wire_gap", "wire_gap"
            )
            case = re.search(r'case "(.*?)"', rest)
            breach = (
                float(value),
                place and place[1],
                case[1] if case else "normal",
                dict(design),
            )
            breaches.setdefault(name, []).append(breach)
        self.expect("the exit code of check", result.exit_code, int(bool(breaches)))
        return breaches

    def _report(self, broken):
        with without_pictures():
            result = run(
                "report", self.file, *self.worst_case, "-o", page := self.folder / "report.html"
            )
        text = page.read_text(encoding="utf-8")
        standings = re.findall(r'class="verdict ([a-z ]+)"', text.replace("narrow", "met"))
        *limits, verdict = standings or ["none"]
        self.expect("the report's verdict", verdict, "broken" if broken else "met")
        self.expect("the report's broken limits", limits.count("broken") >= len(broken), True)
        typed = re.findall(r"(?m)^  (?!the design is|.*max_conductor_c)", result.stdout)
        self.expect("the typed limits that the report prints", bool(typed), bool(broken - {OWN}))
        self._worked_rating(section(text, "cable-1-worked"))
        if self.worst_case:
            check_estimates(self, text)

    def _worked_rating(self, worked):
        """The page's own options must give its rating, and name what its heading names."""
        (record,) = self.records("rating", self.file, *(options := options_in(worked)))
        printed = float(next(row[-2] for row in rows_in(worked) if row[0] == "I"))
        if abs(printed / record["rating_a"] - 1) > 2e-4:
            self.faults.append(f"the worked rating is {printed}, and {options} give {record}")
        heading = f'case "{record.get("case", "normal")}", section "{record["installation"]}"'
        self.expect(f"the working's heading has {heading}", heading in text_in(worked), True)

    def _sweep(self, is_met):
        key, stated, other = self.draw.choice(self.axes())
        command = self.draw.choice(["loss", "rating"])
        column = "total_loss_w_per_m" if command == "loss" else "rating_a"
        axis = ("--vary", f"{key}={stated},{other}")
        if self.draw.random() < 0.5:  # an empty cell stands for the file's value
            (table := self.folder / "designs.csv").write_text(f"name,{key}\nsame,\nother,{other}\n")
            axis = ("--designs", table, *sets("accept=empty-cells"))
        axis += ("--columns", column, *self.worst_case)
        rows = self.records("sweep", self.file, *axis)
        for row, value in zip(rows, (stated, other), strict=False):
            (alone,) = self.records(command, self.file, *sets(f"{key}={value}"), *self.worst_case)
            if abs(row[column] / alone[column] - 1) > 1e-7:
                self.faults.append(f"a sweep gives {row}, and --set gives {alone[column]}")
        kept = [row[key] for row in self.records("sweep", self.file, *axis, "--within-limits")]
        passes = run("check", self.file, *sets(f"{key}={other}")).exit_code == 0
        self.expect(f"a sweep of {key} keeps", kept, [stated] * is_met + [other] * passes)

    def records(self, *arguments):
        result = run(*arguments, "--format", "json")
        if result.exit_code == 2:
            self.faults.append(f"{arguments[0]} fails: {result.stderr.strip()}")
        return json.loads(result.stdout or "[]")

    def axes(self):
        """Keys to sweep, each with the file's value and another."""
        values = cable_of(self.tables).values
        others = {
            "area_mm2": (1000, 1200),
            "ambient_c": (10, 12),
            "conductor.material": ("copper", "aluminium"),
        }
        return [
            (key, value, next(other for other in choices if other != value))
            for key, value in values.items()
            for ending, choices in others.items()
            if key.endswith(ending)
        ]

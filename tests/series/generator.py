"""Seeded load series, written in the many ways that exports have."""

import csv
import io
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

HEADING, STEP_S = "Current (A)", 3600
STAMPS = [
    *("%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M:%S+01:00", "%d.%m.%Y %H:%M"),
    *("%m/%d/%Y %I:%M %p", "%m/%d/%Y %I %p", "%Y%m%d %H:%M", "%Y%m%d%H%M", "%Y%m%d%H"),
    *("%d-%b-%Y %H:%M", "%d%b%Y:%H:%M:%S", "%a %d/%m/%Y %H:%M", "%A, %B %d, %Y %H:%M", "%c"),
    *("%H:%M %d/%m/%Y", "%d %m %Y %H:%M", "%y-%m-%d %H:%M", "%Y/%m/%d %Hh%M", "%Y-%j %H"),
    *("%Y-%m-%d\0%H:%M", "%Y-%m-%d\0%H", "%Y%m%d\0%H:%M", "%Y\0%m\0%d\0%H", "excel", "unix", "de"),
    *("%d-%m-%Y kl. %H:%M", "%d/%m/%Y - %H:%M", "%d.%m.%Y um %H:%M Uhr", "%Y-%m-%d %H:%M GMT+1"),
    *("%Y-%m-%d %H:%M UTC+01:00", "%Y-%m-%d hour no. %H", "%Y-%m-%d\0period", "%Y\0%m\0%d\0period"),
]


def stamp_cells(time, stamp):
    days = (time - datetime(1899, 12, 30)) / timedelta(days=1)
    special = {"excel": f"{days:.6f}", "unix": f"{round((days - 25569) * 86400)}"}
    special["de"] = f"{time:%d-%b-%Y %H:%M}".replace("Oct", "Okt").replace("Dec", "Dez")
    special["period"] = str(time.hour + 1)
    return [special.get(part) or format(time, part) for part in stamp.split("\0")]


class Sample(NamedTuple):
    content: bytes
    keys: dict  # of [load]
    clean: np.ndarray  # the currents that it stands for
    # What may be said in place of the clean result: words of an error, or codes of warnings.
    causes: set
    remarks: set  # the warnings that may come with the clean result


def sample(seed):
    random, stamp = np.random.default_rng(seed), STAMPS[seed % len(STAMPS)]
    clean = np.round(random.uniform(200, 1500, 60), random.choice([0, 1, 3]))
    delimiter, mark = random.choice(list(",;\t|")), random.choice(list(".,"))
    style, start = random.choice(["", ","]), datetime(2023, random.choice([1, 6, 12]), 11)
    keys, causes, remarks = {"column": HEADING}, set(), set()
    if random.random() < 0.5:
        keys["step_minutes"] = STEP_S / 60
    if "%j" in stamp or "no." in stamp:
        causes, remarks = {"load.time_format"}, {"series-times"}
    if style and not (clean % 1).any():
        causes |= {"load.decimal_mark", "series-ambiguous"}
        remarks.add("series-ambiguous")
    marks = str.maketrans(".,", ",." if mark == "," else ".,")
    cells = [f"{value:{style}.10g}".translate(marks) for value in clean]
    if random.random() < 0.2:
        at, absent = random.integers(2, 58), random.choice(["", "NaN", "-", "n/e", "9999", "-9999"])
        cells[at], clean[at] = absent, (clean[at - 1] + clean[at + 1]) / 2
        remarks.add("series-gaps")
        causes |= {"lone-peak", "negative-peak"} if "9" in absent else set()
    last = "period" if "period" in stamp else "hour"
    times = {0: ["time"], 1: ["date", last], 3: ["year", "month", "day", last]}[stamp.count("\0")]
    label = [random.choice(["1.2", "Bay 7", "OK", "3"])] * (random.random() < 0.3)
    rows = [[*times, *["bay"] * len(label), HEADING]]
    for hour, cell in enumerate(cells):
        rows.append([*stamp_cells(start + timedelta(hours=hour), stamp), *label, cell])
    if random.random() < 0.1:  # names of rows, which have no heading
        rows[1:] = [[str(number), *row] for number, row in enumerate(rows[1:], 1)]
        causes |= {"more cells", "is not one column of numbers"}
    remarks |= _add_other_rows(random, rows)
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=delimiter).writerows(rows)
    content = text.getvalue().encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return Sample(content, keys, clean, causes, remarks)


def _add_other_rows(random, rows):
    padding, count = [""] * (len(rows[0]) - 2), len(rows)
    footers = [["Total", *padding, "123456"], ["End of the report"], ["Exported 2024-03-01 10:00"]]
    rows += [footer for footer in footers if random.random() < 0.2]
    remarks = {"series-rows"} if len(rows) > count else set()
    for at, row in ((40, rows[0]), (30, []), (20, ["# a remark"]), (0, ["Farm export"])):
        if random.random() < 0.3:
            rows.insert(at, row)
    return remarks


def is_clean(sample, values, step):
    return (len(values), step) == (60, STEP_S) and np.allclose(values, sample.clean, 1e-9, 0)

"""An ordinary file reads like a clean one."""

import pytest

import armourcalc
from tests.support import PAPER, records

CLEAN = PAPER.read_text()
ACCENTED = CLEAN.replace("Hatlo", "H\xe5tl\xf8") + "# 20 \xb0C, \u201cquoted\u201d \u2026\n"

SAVED = {
    "utf-8 with a mark": ACCENTED.encode("utf-8-sig"),
    "utf-16": ACCENTED.encode("utf-16"),
    "utf-16 big-endian, no mark": ACCENTED.encode("utf-16-be"),
    "utf-16 little-endian, no mark": ACCENTED.encode("utf-16-le"),
    "utf-32": ACCENTED.encode("utf-32"),
    "cp1252": ACCENTED.encode("cp1252"),
    "cp1251": (CLEAN + "# \u043a\u0430\u0431\u0435\u043b\u044c\n").encode("cp1251"),
    "cp932": CLEAN.replace("Hatlo", "\u8868\u30bd\u30a2").encode("cp932"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "no-break spaces": CLEAN.replace(" ", "\xa0").encode(),
    "upper case": CLEAN.upper().encode(),
    "armor": CLEAN.replace("armour", "Armor").encode(),
}
TYPED = [
    ("135 ", "135.0 "),
    ("135 ", '" 135 " '),
    ("231.2", '"231,2"'),
    ("= 1000", '= "1 000"'),
    ("= 0.03", '= "0,030"'),
    ("5.3763e6", '"5,3763E+06"'),
    ('"right"  ', '"z"'),
    ('"left"\n', '"S"\n'),
    ("[armour]", "[[armour]]"),
    *(
        ('"600-350j"', f'"{text}"')
        for text in ("600-j350", "600 - 350i", "600\u2212i 350", "(600 \u2013 350J)", "6e2-j*3,5e2")
    ),
]


@pytest.mark.parametrize("way", SAVED)
def test_saved_as(way, tmp_path):
    (tmp_path / "c.toml").write_bytes(SAVED[way])
    assert armourcalc.load(tmp_path / "c.toml").values == armourcalc.load(PAPER).values


@pytest.mark.parametrize(("clean", "typed"), TYPED)
def test_typed_as(clean, typed):
    assert clean in CLEAN
    assert armourcalc.loads(CLEAN.replace(clean, typed)).values == armourcalc.load(PAPER).values


def test_a_western_name_survives_its_code_page(tmp_path):
    (tmp_path / "c.toml").write_bytes(SAVED["cp1252"])
    assert armourcalc.load(tmp_path / "c.toml").name.startswith("H\xe5tl\xf8")


def test_the_name_is_the_stem_by_default(tmp_path):
    (tmp_path / "export.toml").write_text(CLEAN.replace("name =", "# name ="))
    assert armourcalc.load(tmp_path / "export.toml").name == "export"


@pytest.mark.parametrize(
    "typed",
    [
        "Armor.Mean_Diameter_MM=231,2",
        "armour.1.wire_count = 135.0",
        'armour.lay_direction="S"',
        "armour.relative_permeability=600 \u2212 j350",
    ],
)
def test_set_follows_the_same_rules(typed):
    assert records("loss", PAPER, "--set", typed) == records("loss", PAPER)

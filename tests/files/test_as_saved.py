"""An ordinary file reads like a clean one."""

import re
import sys

import pytest

import armourcalc
from tests.support import ARRAY, CASES, CURVED, PAPER, records, run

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
    "cp950": CLEAN.replace('2.4 m"', '\u529f"').encode("cp950"),
    "cp1250": (CLEAN + "# \u0141\xf3d\u017a \u0165\n").encode("cp1250"),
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


TEXT = CASES / "text"


@pytest.mark.parametrize("name", ["mlname-dots", "comment-nel", "comment-ls-key"])
def test_valid_toml_is_read_as_the_parser_reads_it(name):
    values, clean = armourcalc.load(TEXT / f"{name}.toml").values, armourcalc.load(CURVED).values
    layers = [key for key in clean if key.startswith(("insulation.", "jacket."))]
    assert values == {k: v for k, v in clean.items() if k not in layers} | {
        "thermal.t2_k_m_per_w": 0.07793004641
    }


@pytest.mark.parametrize("mark", ["\x85", "\u2028", "\u2029", "\f", "\v"])
@pytest.mark.parametrize("untidy", ["", "\xa0"])
def test_a_key_in_a_comment_stays_there(mark, untidy):
    text = CLEAN.replace("[cores]", f"[cores]{untidy} # was{mark}diameter_mm = 80\n#")
    assert armourcalc.loads(text).values == armourcalc.load(PAPER).values


@pytest.mark.parametrize("mark", ["\x85", "\u2028"])
def test_a_file_whose_only_line_ends_are_rare_ones(mark):
    assert armourcalc.loads(CLEAN.replace("\n", mark)).values == armourcalc.load(PAPER).values


def test_a_path_in_a_comment_does_not_change_the_code_page():
    assert armourcalc.load(TEXT / "cp1252-path.toml").name == "C\xe2ble F\xe9camp"


@pytest.mark.parametrize(
    ("name", "parts"), [("pasted-row", ["line 38", "commas"]), ("1.1-inline-nl", ["TOML 1.0"])]
)
def test_what_the_parser_rejects_gets_one_message(name, parts):
    result = run("loss", TEXT / f"{name}.toml")
    if result.exit_code == 0:  # Python reads TOML 1.1 from 3.15 on
        assert sys.version_info >= (3, 15)
        return
    (message,) = result.stderr.splitlines()
    assert all(part in message for part in parts)


@pytest.mark.parametrize(
    "saved", [str.upper, lambda text: re.sub(r"= (\d+)\.(\d+)", r'= "\1,\2"', text)]
)
def test_a_data_sheet_cable_is_read_as_loosely(saved):
    found = armourcalc.loads(saved(ARRAY.read_text()))
    assert found.values == armourcalc.load(ARRAY).values

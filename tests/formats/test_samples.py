"""The sample files give the same network however they are saved."""

import csv
import datetime
import io
from importlib.metadata import version
from pathlib import Path

import openpyxl
import pytest

import flowviz as fv

SAMPLES = Path(__file__).parents[2] / "assets" / "networks"
VALUES = {"pipes": 14, "roads": 1700, "shifts": 11}
TEXTS = sorted(path for path in SAMPLES.iterdir() if path.suffix != ".xlsx")
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "empty rows": lambda text: text.replace("\n", "\n \n").encode(),
    "stray spaces": lambda text: text.replace("\n", " \n ").encode(),
    "fenced": lambda text: f"```\n{text}```\n".encode(),
}


def written(rows, **options):
    text = io.StringIO()
    csv.writer(text, **options).writerows(rows)
    return text.getvalue().encode()


def workbook(*sheets):
    book = openpyxl.Workbook()
    for k, rows in enumerate(sheets):
        sheet = book.create_sheet() if k else book.active
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


RESHAPED = {
    "tabs": lambda rows: written(rows, delimiter="\t"),
    "quotes": lambda rows: written(rows, quoting=csv.QUOTE_ALL),
    "decimal commas": lambda rows: written(rows, delimiter=";").replace(b".", b","),
    "title": lambda rows: written([["Homework 3"], [], ["# by the teacher"], *rows]),
    "margins": lambda rows: written([["", *row, ""] for row in rows]),
    "xlsx": workbook,
    "xlsx behind a cover": lambda rows: workbook([["Homework 3"]], [[], *rows]),
}


@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_value(path):
    with path.open("rb") as file:
        assert fv.run(fv.load(file)).value == VALUES[path.stem.split("-")[0]]


@pytest.mark.parametrize("way", SAVED)
def test_encodings_and_line_ends(way):
    for path in TEXTS:
        net, again = fv.load(path), fv.load(SAVED[way](path.read_text()))
        assert (again, again.positions) == (net, net.positions), path.name


@pytest.mark.parametrize("way", RESHAPED)
@pytest.mark.parametrize("name", ["roads.csv", "shifts.csv", "pipes-matrix.csv"])
def test_spreadsheet_habits(name, way):
    rows = list(csv.reader((SAMPLES / name).read_text().splitlines()))
    assert fv.load(RESHAPED[way](rows)).rows() == fv.load(SAMPLES / name).rows()


def test_column_order_and_letter_case():
    header, *rows = csv.reader((SAMPLES / "shifts.csv").read_text().splitlines())
    rows = [row[::-1] for row in [[name.upper() for name in header], *rows]]
    assert fv.load(written(rows)) == fv.load(SAMPLES / "shifts.csv")


@pytest.mark.parametrize("ending", ["dot", "gml", "graphml"])
def test_graph_files_keep_order_and_positions(ending):
    net, expected = fv.load(SAMPLES / f"pipes.{ending}"), fv.load(SAMPLES / "pipes.json")
    assert net == expected == fv.load(SAMPLES / "pipes.txt")
    assert net.positions == expected.positions != {}


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Zürich", "cp1252"), ("Москва", "cp1251"), ("上海浦东", "gbk"), ("とうきょう", "cp932")],
)
def test_code_pages(name, encoding):
    data = f"s,{name},3\n{name},t,2\n".encode(encoding)
    if encoding in ("gbk", "cp932") and version("charset-normalizer").startswith("3.4."):
        with pytest.raises(fv.FlowvizError, match="pass encoding="):
            fv.load(data)
        return
    net = fv.load(data)
    assert net.nodes == ("s", name, "t")
    assert "not UTF-8" in net.notes[1]


def test_an_encoding_can_be_named_and_a_mix_is_refused():
    assert fv.load("s Łódź 3\nŁódź t 1".encode("cp1250"), encoding="cp1250").nodes[1] == "Łódź"
    with pytest.raises(fv.FlowvizError, match=r"Line 2.*0xFC"):
        fv.load("s Zürich 3\n".encode() + "Zürich t 2".encode("cp1252"))


def test_both_spellings_of_an_accent_are_one_node():
    assert len(fv.parse("s caf\u00e9 1\ncafe\u0301 t 1").nodes) == 3


def test_workbook_numbers_are_what_excel_shows():
    net = fv.load(workbook([[1, 2, 0.1 + 0.2], [2.0, 3, 1.125], [1, 3, "2,5"], [1, 3, 7]]))
    assert net == fv.parse("1 2 0.3\n2 3 9/8\n1 3 2.5\n1 3 7")


@pytest.mark.parametrize(
    ("lower", "message"), [(datetime.date(2026, 1, 3), "a date"), ("=1+1", "never computed")]
)
def test_workbook_cells_that_are_no_numbers(lower, message):
    rows = [["from", "to", "lower", "capacity"], ["s", "t", lower, 5]]
    with pytest.raises(fv.FlowvizError, match=f"row 2.*{message}"):
        fv.load(workbook(rows, [["s", "t", 1]]))


def test_a_workbook_cut_short():
    with pytest.raises(fv.FlowvizError, match="cut short"):
        fv.load((SAMPLES / "roads.xlsx").read_bytes()[:900])

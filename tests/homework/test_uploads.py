"""What course systems hand over: every upload gets a row, and a roster shows what is odd."""

import csv
import io
import json
import random
import zipfile

import pytest
from a_class import right_answer
from click.testing import CliRunner
from pypdf import PdfReader

import flowviz as fv
from flowviz.cli import main
from flowviz.homework.assignments import uploads
from flowviz.homework.assignments.assignment import load_assignment
from flowviz.homework.assignments.instances import instance

SHARED = 'title = "Week 3"\n[[problem]]\nalgorithm = "fifo"\nnetwork = "s a 3\\na t 3"\n'
OWN = 'title = "Week 3"\n[[problem]]\nalgorithm = "fifo"\nnodes = 5\nmoves = [4, 16]\n'


@pytest.fixture
def task(tmp_path):
    (tmp_path / "a.toml").write_text(SHARED)
    return tmp_path / "a.toml"


def answers(task, student, *texts):
    content = {"format": 1, "kind": "flowviz answers", "assignment": "Week 3", "student": student}
    given = {str(k): text for k, text in enumerate(texts or ["push a t 3"], 1)}
    return json.dumps(
        content | {"version": load_assignment(task).version, "answers": given}
    ).encode()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def locked(data):
    at = data.index(b"PK\x01\x02") + 8
    return data[:at] + b"\x01" + data[at + 1 :]


def test_every_upload_gets_a_row(task, tmp_path):
    good = zipped({"a.json": answers(task, "x")})
    cases = {  # each upload, and its student or the reason in its note
        "Ada_1_assignsubmission_file_/a-ada.json": (answers(task, "ada"), "ada"),
        "bob_2_answers.txt": (answers(task, "bob"), "bob"),
        "cy_3_answers": (answers(task, "cy").decode().encode("utf-16"), "cy"),
        "di_4.pdf": (answers(task, "di"), "di"),
        "ed.zip": (zipped({"w/8.ipynb": "{}", "w/e.json": answers(task, "ed"),
                           "__MACOSX/w/._e.json": "",
                           "w/.ipynb_checkpoints/e.json": answers(task, "ed")}), "ed"),
        "flo.json": (zipped({"in.zip": zipped({"w\\f.json": answers(task, "flo")})}), "flo"),
        "gus.ipynb": (b'{"cells": []}', "is a notebook"),
        "hal.pdf": (b"%PDF-1.4\x00" + bytes(2_000_000), "is a PDF"),
        "ida.docx": (zipped({"word/document.xml": "<a/>"}), "is an office document"),
        "jo.json": (b"", "is empty"),
        "kim.json": (answers(task, "kim")[:40], "cut short"),
        "lu.zip": (zipped({"notes.txt": "hello", "l.json": "{"}), "l.json, line 1"),
        "mo.zip": (good[:60], "is damaged"),
        "ned.zip": (locked(good), "password"),
        "oz.zip": (zipped({"a.json": answers(task, "oz")}, zipfile.ZIP_BZIP2), "another method"),
        "pam.zip": (zipped({"a.json": b" " * 5_000_000 + b"1"}), "limit of 1 MB"),
        "quin.zip": (zipped({"1": zipped({"2": zipped({"3": good})})}), "more than 3 archives"),
        "rae.7z": (b"7z\xbc\xaf\x27\x1c\x00\x04", "no zip"),
        "sam.zip": (zipped({}), "holds no answers"),
        "tam.json": (answers(task, "tam")[:-1] + b', "attempts": [1]}', "not lists of texts"),
    }  # fmt: skip
    files = {name: content for name, (content, _) in cases.items()}
    (tmp_path / "all.zip").write_bytes(zipped(files | {".DS_Store": "", "empty/": ""}))
    for name, content in files.items():
        (path := tmp_path / "all" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    results = fv.grade(task, tmp_path / "all.zip").results
    assert results == fv.grade(task, tmp_path / "all").results
    assert len(results) == len(cases)
    for name, (_, expected) in cases.items():
        [row] = [row for row in results if row.file.startswith(name)]
        graded = (row.student, row.total, row.note) == (expected, 1, "")
        assert graded or (row.total is None and expected in row.note), row


def test_nothing_is_unpacked_to_the_disk(task, tmp_path, monkeypatch):
    (tmp_path / "in").mkdir()
    monkeypatch.chdir(tmp_path / "in")
    names = "../up.json", str(tmp_path / "absolute.json")
    (tmp_path / "all.zip").write_bytes(zipped({n: answers(task, n[-7:]) for n in names}))
    before = set(tmp_path.rglob("*"))
    assert [row.total for row in fv.grade(task, tmp_path / "all.zip").results] == [1, 1]
    assert set(tmp_path.rglob("*")) == before


def test_one_huge_upload_takes_nothing_from_the_others(task, tmp_path, monkeypatch):
    monkeypatch.setattr(uploads, "UNPACKED_BYTES", 3000)
    monkeypatch.setattr(uploads, "MEMBERS", 6)
    files = {
        "a.zip": zipped({"1": "x" * 4000, "2.json": answers(task, "a")}),
        "b.zip": zipped({str(k): "" for k in range(7)}),
        "c.json": answers(task, "c"),
    }
    (tmp_path / "all.zip").write_bytes(zipped(files))
    c, a, b = fv.grade(task, tmp_path / "all.zip").results
    assert c.total == 1 and "was not read" in a.note and "more than 6 files" in b.note


def test_a_roster_shows_who_is_missing_and_what_is_odd(task, tmp_path):
    task.write_text(OWN)
    assignment = load_assignment(task)

    def run_of(student):
        return right_answer(instance(assignment, assignment.problems[0], student), random.Random(1))

    files = {
        "1.json": answers(task, "ada", run_of("ada")),
        "2.json": answers(task, "bob", run_of("ada")),
        "3.json": answers(task, "carla1", run_of("carla1")),
        "dan_4.json": answers(task, "your-id", run_of("your-id")),
        "5.json": answers(task, "eve", run_of("eve").rpartition("\n")[0]),
    }
    (tmp_path / "all.zip").write_bytes(zipped(files))
    (tmp_path / "ids.txt").write_text("\ufeffAda\r\nbob\r\n\r\n# late\r\ncarla\r\ndan\r\neve\r\n")
    arguments = ["grade", task, tmp_path / "all.zip", "--roster", tmp_path / "ids.txt"]
    ran = CliRunner().invoke(main, list(map(str, arguments)))
    notes = {row["student"]: row["note"] for row in csv.DictReader(io.StringIO(ran.stdout))}
    assert notes["ada"] == notes["eve"] == ""
    assert notes["bob"].endswith("right on those of another student ID, ada.")
    assert notes["carla1"].endswith("not in the roster. It may be carla's file.")
    assert notes["your-id"] == "The ID is a placeholder. It may be dan's file."
    assert notes["carla"].startswith("Missing") and "Missing: carla, dan." in ran.stderr


def test_copied_answers_to_questions_are_noticed(task, tmp_path):
    asks = "potential", "fifo-potential", "next", "label"
    problem = '[[problem]]\nalgorithm = "fifo"\nmoves = [4, 16]\nask = '
    task.write_text('title = "Week 3"\n' + "".join(f'{problem}"{ask}"\n' for ask in asks))
    assignment = load_assignment(task)
    adas = [instance(assignment, p, "ada").question.answer for p in assignment.problems]
    (tmp_path / "bob.json").write_bytes(answers(task, "bob", *adas))
    assert fv.grade(task, tmp_path, roster=["ada", "bob"]).results[0].note.endswith("ID, ada.")


@pytest.mark.parametrize(
    ("text", "words"), [("\n", "no IDs"), ("ada\nbob,Bob B\n", "line 2.*several columns")]
)
def test_a_faulty_roster_is_explained(task, tmp_path, text, words):
    (tmp_path / "ids.txt").write_text(text)
    with pytest.raises(fv.FlowvizError, match=words):
        fv.sheets(task, tmp_path / "ids.txt", tmp_path)


def test_a_result_replaces_only_an_earlier_result(task, tmp_path):
    (tmp_path / "ada.txt").write_bytes(answers(task, "ada"))
    for _ in range(2):
        assert len(fv.grade(task, tmp_path, tmp_path / "marks.csv").results) == 1
    for flag in "-o", "--report":
        ran = CliRunner().invoke(
            main, ["grade", str(task), str(tmp_path), flag, str(tmp_path / "ada.txt")]
        )
        assert ran.exit_code == 2 and "would replace" in ran.stderr


@pytest.mark.slow
def test_each_student_gets_their_own_sheet_and_the_key_is_right(task, tmp_path):
    task.write_text(OWN + 'text = "Mind $x$."\n[[problem]]\nalgorithm = "min-fifo"\nask = "cut"\n')
    (tmp_path / "ids.txt").write_text("Ada\nkey\n")
    ran = CliRunner().invoke(
        main, ["sheets", str(task), str(tmp_path / "ids.txt"), "-o", str(tmp_path / "out")]
    )
    assert ran.exit_code == 0
    texts = {
        path.name: " ".join(" ".join(p.extract_text() for p in PdfReader(path).pages).split())
        for path in (tmp_path / "out").iterdir()
    }
    assert len(texts) == 3 and "Mind $x$." in texts["ada.pdf"]
    work = fv.assignment(task, "ada", tmp_path / "ada.json")
    assert ", ".join(map(str, work.network(1).arcs)) in texts["ada.pdf"]
    run, cut = texts["key.pdf"].split(" ada 1: ")[1].split(" key 1: ")[0].split(" 2: ")
    assert run not in texts["ada.pdf"]
    for name, text in (1, run), (2, cut):
        work.answer(name, text)
        work.check(name).require()

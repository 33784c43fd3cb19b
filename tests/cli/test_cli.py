import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

import flowviz as fv
from flowviz.cli import main


@pytest.fixture
def flowviz(tmp_path, monkeypatch):
    """`flowviz("solve net.txt", "s t 1")` runs the command on a file with that network."""
    monkeypatch.chdir(tmp_path)

    def call(arguments, network="s a 3\na t 2.5"):
        (tmp_path / "net.txt").write_text(network, encoding="utf-8")
        return CliRunner().invoke(main, arguments, input=network, catch_exceptions=False)

    return call


def test_solve(flowviz):
    assert "lets out at most 2.5" in flowviz("solve net.txt").stdout
    result = json.loads(flowviz("solve - --json -a wave").stdout)
    assert (result["value"], result["flow"], result["cut"]) == ("5/2", ["5/2", "5/2"], ["s", "a"])
    assert json.loads(flowviz("solve net.txt --json -a wave-blocking").stdout)["cut"] is None
    assert json.loads(flowviz("solve net.txt --json --sink a").stdout)["value"] == 3


def test_trace_narrates_each_step(flowviz):
    lines = flowviz("trace net.txt -a karzanov-blocking").stdout.splitlines()
    assert len(lines) == len(fv.run(fv.parse("s a 3\na t 2.5"), "karzanov-blocking")) + 1
    assert "min(excess 0.5, newest arrival 3) = 0.5 to s" in lines[5]


@pytest.mark.parametrize(
    ("flag", "gap"), [("--gap", True), ("--gap on", True), ("--gap=off", False)]
)
def test_options_are_flags(flowviz, flag, gap):
    output = flowviz(f"trace net.txt -a generic {flag} --labels zero --select random --json").stdout
    options = json.loads(output)["options"]
    assert (options["gap"], options["labels"], options["select"]) == (gap, "zero", "random")


def test_gap_may_come_before_the_file(flowviz):
    assert json.loads(flowviz("trace --gap net.txt --json").stdout)["options"]["gap"] is True


def test_export(flowviz, tmp_path):
    assert flowviz("export net.txt -a fifo -o a.svg --step 2 --view heights").exit_code == 0
    assert "step 2 of" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert flowviz("export net.txt -o a.pdf --steps 1-3 --kinds push,set_labels").exit_code == 0
    assert b"/Count 2" in (tmp_path / "a.pdf").read_bytes()
    assert flowviz("export net.txt -o a.html --layout circle --present").exit_code == 0
    assert "Did you mean 'circle'" in flowviz("export net.txt -o a.svg --layout circl").stderr


@pytest.mark.parametrize("command", ["solve", "trace", "export -o a.png"])
@pytest.mark.parametrize(
    ("network", "flags", "status", "message"),
    [
        ("s a 0..2\na t 3..5", "", 1, "a must send 3 and can receive 2"),
        ("s a inf\na t inf", "", 1, "path s, a, t"),
        ("s a 3\na t -1", "", 2, "line 2"),
        ("s t 1", "-a fifi", 2, "Did you mean 'fifo'"),
        ("s t 1", "-a dinic --labels zero", 2, "dinic has no option 'labels'"),
        ("s a 1\na b 1\nb a 1\nb t 1", "-a karzanov-blocking", 2, "a → b → a"),
    ],
)
def test_exit_status_and_message(flowviz, command, network, flags, status, message):
    result = flowviz(f"{command} net.txt {flags}", network)
    assert result.exit_code == status
    assert message in result.stderr


def test_help_and_version(flowviz):
    assert fv.__version__ in flowviz("--version").stdout
    for command in main.commands:
        assert command in flowviz("--help").stdout
        assert "Usage:" in flowviz(f"{command} --help").stdout


def test_lab_copies_the_course_and_never_overwrites(flowviz, tmp_path):
    flowviz("lab mine --copy-only")
    first, second, *_ = sorted((tmp_path / "mine").glob("*.ipynb"))
    first.write_text("my work")
    second.unlink()
    assert "1 copied" in flowviz("lab mine --copy-only").stdout
    assert first.read_text() == "my work" and second.exists()
    assert flowviz("lab net.txt --copy-only").exit_code == 2


def test_solving_loads_neither_matplotlib_nor_the_widgets():
    code = """
import sys, flowviz, flowviz.cli
flowviz.run(flowviz.parse("s t 1"), "fifo").to_json()
flowviz.cli.main(["solve", "-"], standalone_mode=False)
print(sorted({"matplotlib", "ipywidgets", "anywidget"} & set(sys.modules)))
"""
    done = subprocess.run([sys.executable, "-c", code], input=b"s t 4", capture_output=True)
    assert done.stdout.startswith(b"Value 4") and done.stdout.rstrip().endswith(b"[]")

"""Saving to what is not a plain new file. Each pipe and device here is the test's own."""

import os
import stat
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import flowviz as fv
from flowviz.core.files import replacing

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these are POSIX's files")
NET = fv.parse("s t 3")
TEXT = NET.to_text("edges")


@pytest.fixture
def pipe(tmp_path):
    path = tmp_path / "pipe.svg"
    os.mkfifo(path)
    reader = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    yield path, reader
    os.close(reader)
    assert path.is_fifo() and list(tmp_path.iterdir()) == [path]


def test_a_pipe_gets_the_text(pipe):
    path, reader = pipe
    NET.save(path, "edges")
    assert os.read(reader, 1000).decode() == TEXT


def test_a_pipe_gets_nothing_of_a_failed_write(pipe):
    path, reader = pipe
    with pytest.raises(KeyError), replacing(path) as file:
        file.write(b"half")
        raise KeyError
    assert os.read(reader, 1000) == b""


def test_a_terminal_gets_the_text():
    screen, terminal = os.openpty()
    with os.fdopen(screen, "rb", buffering=0) as shown, os.fdopen(terminal, "wb"):
        NET.save(os.ttyname(terminal), "edges")
        assert shown.read(1000).decode().startswith(TEXT.splitlines()[0])


def test_a_null_device_stays_a_device(tmp_path):
    null = tmp_path / "null"
    try:
        os.mknod(null, stat.S_IFCHR | 0o666, Path(os.devnull).stat().st_rdev)
        null.write_bytes(b"")
    except PermissionError:
        pytest.skip("this user may not make a device here")
    NET.save(null, "edges")
    assert null.is_char_device()


@pytest.mark.parametrize("into", ["file", "pipe"])
@pytest.mark.sweep(every=2)
def test_standard_output_gets_the_text_in_its_turn(tmp_path, into):
    link, log = tmp_path / "stdout", tmp_path / "log"
    link.symlink_to("/dev/stdout")
    log.write_text("earlier\n")
    save = f"fv.parse('s t 3').save({str(link)!r}, 'edges')"
    command = [sys.executable, "-c", f"import flowviz as fv; print(1); {save}; print(2)"]
    if into == "pipe":
        assert subprocess.check_output(command, text=True) == f"1\n{TEXT}2\n"
    else:
        with log.open("a") as output:
            subprocess.run(command, stdout=output, check=True)
        assert log.read_text() == f"earlier\n1\n{TEXT}2\n"


def test_a_numbered_descriptor_keeps_its_file(tmp_path):
    with (tmp_path / "log").open("a") as log:
        print("earlier", file=log, flush=True)
        NET.save(f"/dev/fd/{log.fileno()}", "edges")
    assert (tmp_path / "log").read_text() == f"earlier\n{TEXT}"


def test_a_link_is_followed_even_to_a_new_file(tmp_path):
    link, file = tmp_path / "link.txt", tmp_path / "file.txt"
    link.symlink_to(file.name)
    for net in fv.parse("s t 9"), NET:
        net.save(link)
        assert link.is_symlink() and fv.load(file) == net


def test_a_loop_of_links_and_a_folder_are_refused(tmp_path):
    (tmp_path / "loop.txt").symlink_to("loop.txt")
    (tmp_path / "folder.txt").mkdir()
    for name in "loop.txt", "folder.txt":
        with pytest.raises(fv.FlowvizError, match=name):
            NET.save(tmp_path / name)
    assert (tmp_path / "loop.txt").is_symlink() and len(list(tmp_path.iterdir())) == 2


def test_a_loop_of_links_gets_the_same_error_on_every_python(tmp_path):
    (tmp_path / "loop.txt").symlink_to("loop.txt")
    for name in "loop.txt", "loop.txt/inside.txt":
        with pytest.raises(fv.FlowvizError, match="is not the name of a file"):
            NET.save(tmp_path / name)


def test_a_private_file_is_private_while_it_is_written_and_keeps_its_owner(tmp_path):
    path = tmp_path / "marks.csv"
    path.touch(0o600)
    if os.geteuid() == 0:
        os.chown(path, 1234, 1234)
    before = path.stat()
    with replacing(path):
        assert {file.stat().st_mode for file in tmp_path.iterdir()} == {before.st_mode}
    after = path.stat()
    assert (after.st_mode, after.st_uid, after.st_gid) == (
        before.st_mode,
        before.st_uid,
        before.st_gid,
    )


@contextmanager
def as_an_ordinary_user():
    user = os.geteuid()
    os.seteuid(user or 1234)
    try:
        yield
    finally:
        os.seteuid(user)


def test_a_write_protected_file_is_refused():
    with as_an_ordinary_user(), tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "net.txt")
        path.write_text("precious")
        path.chmod(0o444)
        with pytest.raises(fv.FlowvizError, match="Permission denied"), replacing(path):
            pass
        assert path.read_text() == "precious"

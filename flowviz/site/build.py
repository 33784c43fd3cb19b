"""Running the notebooks, and writing their pages into a folder."""

import os
import re
import shutil
import subprocess
from collections.abc import Callable, Collection
from importlib.resources import files
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import find_kernel_specs
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode

from flowviz.core.errors import FlowvizError
from flowviz.core.files import write_whole
from flowviz.core.formatting import brief
from flowviz.player.hosts import SITE_VARIABLE
from .links import Links
from .pages import GENERATOR, PageWriter, SitePage

INDEX = Path("index.html")
# MathJax never loads these parts of itself on our pages.
_UNUSED = shutil.ignore_patterns("localization", "SVG", "mathmaps", "mathjax-sre.js")


def build(
    source: Path, out: Path, title: str, say: Callable[[str], object], skip: Collection[Path] = ()
) -> None:
    """Make the site of a folder or of one notebook. It is written only if every notebook runs."""
    root, paths = _notebooks(source, skip)
    pages = [SitePage(path.with_suffix(".html"), _read(root / path)) for path in paths]
    index = next((page for page in pages if page.path == INDEX), None)
    listed = [page for page in pages if page is not index]
    _refuse_other_pages(out, [INDEX, *(page.path for page in listed)])
    for page, path in zip(pages, paths, strict=True):
        say(f"Running {path}")
        _run(page.notebook, root / path)

    index = index or SitePage(INDEX, nbformat.v4.new_notebook())  # type: ignore[no-untyped-call]
    links = Links(root, {page.path for page in pages} | {INDEX}, say)
    writer = PageWriter(title, index, listed, links)
    texts = {page.path: writer.html(page) for page in (index, *listed)}
    try:
        mathjax = str(files("jupyter_server_mathjax") / "static")
        shutil.copytree(mathjax, out / "mathjax", ignore=_UNUSED, dirs_exist_ok=True)
        for path in (*texts, *links.files):
            (out / path).parent.mkdir(parents=True, exist_ok=True)
            if path in texts:
                write_whole(out / path, texts[path])
            elif (root / path).resolve() != (out / path).resolve():
                shutil.copyfile(root / path, out / path)
    except OSError as error:
        raise FlowvizError(f"Cannot write the site to {out}: {error.strerror or error}.") from None


def _notebooks(source: Path, skip: Collection[Path]) -> tuple[Path, list[Path]]:
    """Return the folder, and the notebooks within it in the order of their names."""
    if source.is_file():
        return source.parent, [Path(source.name)]
    if not source.is_dir():
        raise FlowvizError(f"There is no folder or notebook {source}.")
    found = [path.relative_to(source) for path in source.rglob("*.ipynb") if path not in skip]
    paths = [path for path in found if not any(part[0] in "._" for part in path.parts)]
    if not paths:
        raise FlowvizError(f"{source} holds no notebook (.ipynb).")
    return source, sorted(paths, key=_natural_order)


def _natural_order(path: Path) -> str:
    """Return a key for sorting by which lecture 2 comes before lecture 10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), path.as_posix().lower())


def _read(path: Path) -> NotebookNode:
    try:
        text = path.read_text(encoding="utf-8-sig")
        notebook: NotebookNode = nbformat.reads(text, as_version=4)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise FlowvizError(f"{path} cannot be read as a notebook: {brief(str(error))}") from None
    return notebook


def _refuse_other_pages(out: Path, pages: list[Path]) -> None:
    """Raise an error if a page would replace a file that is not a page of an earlier site."""
    if out.exists() and not out.is_dir():
        raise FlowvizError(f"{out} is a file. Name a folder for the site.")
    for path in (out / page for page in pages):
        if path.exists() and not (path.is_file() and GENERATOR.encode() in path.read_bytes()):
            raise FlowvizError(f"{path} was not made by flowviz. Move it, or name another folder.")


def _run(notebook: NotebookNode, path: Path) -> None:
    """Run a notebook in its own folder, with its own kernel if that is installed, else ours."""
    kernel = notebook.metadata.get("kernelspec", {}).get("name")
    client = NotebookClient(
        notebook,
        kernel_name=kernel if kernel in find_kernel_specs() else "python3",
        coalesce_streams=True,
        store_widget_state=False,
    )
    started: list[int] = []
    client.on_cell_start = lambda cell, cell_index: started.append(cell_index + 1)
    try:
        environment = os.environ | {SITE_VARIABLE: "1"}
        client.execute(cwd=str(path.parent), env=environment, stderr=subprocess.DEVNULL)
    except CellExecutionError as error:
        raise FlowvizError(
            f"Cell {started[-1]} of {path.name} raised {error.ename}: {error.evalue}\n"
            "Nothing was written. If the error is meant, give the cell the tag raises-exception."
        ) from None
    except DeadKernelError:
        raise FlowvizError(f"The kernel died in cell {started[-1]} of {path.name}.") from None

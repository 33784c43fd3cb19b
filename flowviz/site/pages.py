"""A notebook as a page of the site. nbconvert makes it from `page.html.j2`."""

import re
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from nbconvert.filters.markdown import markdown2html
from nbconvert.preprocessors import TagRemovePreprocessor
from nbformat import NotebookNode

from flowviz.picture import theme
from .links import Links, relative_url

GENERATOR = '<meta content="flowviz" name="generator"/>'
# An output is shown in the first of these types that it has.
_OUTPUTS = [
    *("text/html", "text/markdown", "image/svg+xml", "text/latex", "image/png", "image/jpeg"),
    *("application/vnd.jupyter.widget-view+json", "text/plain"),
]


@dataclass
class SitePage:
    path: Path  # relative to the site's folder
    notebook: NotebookNode

    @property
    def heading(self) -> str | None:
        """The text of the notebook's first heading of the top level."""
        for cell in self.notebook.cells:
            if cell.cell_type == "markdown" and re.search(r"^# |^=+$|<h1", cell.source, re.M):
                html = markdown2html(cell.source)
                if found := BeautifulSoup(html, "html.parser").h1:
                    return found.get_text().removesuffix("¶")
        return None

    @property
    def title(self) -> str:
        return self.heading or self.path.stem


class PageWriter:
    """A writer of pages. The index lists the `pages`, and each links to its two neighbours."""

    def __init__(self, title: str, index: SitePage, pages: list[SitePage], links: Links) -> None:
        self._title, self._index, self._pages = index.heading or title, index, pages
        self._links = links
        template = _asset("page.html.j2")
        exporter: Any = HTMLExporter(raw_template=template)  # type: ignore[no-untyped-call]
        exporter.register_filter("shown_type", _shown_type)
        remover = TagRemovePreprocessor(  # type: ignore[no-untyped-call]
            remove_cell_tags={"remove-cell"},
            remove_input_tags={"remove-input"},
            remove_all_outputs_tags={"remove-output"},
        )
        exporter.register_preprocessor(remover, enabled=True)
        self._exporter = exporter

    def html(self, page: SitePage) -> str:
        def entries(pages: list[SitePage]) -> list[tuple[str, str]]:
            return [(relative_url(other.path, page.path), other.title) for other in pages]

        is_index = page is self._index
        k = next((k for k, other in enumerate(self._pages) if other is page), 0)
        site = {
            "name": self._title,
            "title": self._title if is_index else page.title,
            "has_heading": page.heading is not None,
            "root": "../" * len(page.path.parent.parts),
            "generator": GENERATOR,
            "style": theme.css() + _asset("site.css"),
            "contents": entries(self._pages) if is_index else [],
            "before": entries(self._pages[k - 1 : k]) if k else [],
            "after": [] if is_index else entries(self._pages[k + 1 : k + 2]),
        }
        text, _ = self._exporter.from_notebook_node(page.notebook, {"site": site})
        soup = BeautifulSoup(text, "html.parser")
        self._links.mend(soup, page.path)
        for anchor in soup.select(".anchor-link"):
            anchor.decompose()
        for wide in soup.select(".prose pre, .prose table"):
            wide["tabindex"] = "0"  # so that the keys can scroll it on a narrow screen
        return str(soup)


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _shown_type(data: dict[str, object]) -> str:
    return next((kind for kind in _OUTPUTS if kind in data), "")

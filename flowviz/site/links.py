"""Making a page's links work on the site, and keeping it from asking other hosts for anything."""

import os
from collections.abc import Callable, Collection
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup, Tag

_LOADED = "img[src], iframe[src], video[src], audio[src], source[src], embed[src], script[src]"


def relative_url(target: Path, page: Path) -> str:
    return quote(Path(os.path.relpath(target, page.parent)).as_posix())


class Links:
    """A mender of the pages' links. It collects in `files` the local files that they lead to."""

    def __init__(self, root: Path, pages: Collection[Path], say: Callable[[str], object]) -> None:
        self._root, self._pages, self._say = root, pages, say
        self.files: set[Path] = set()

    def mend(self, soup: BeautifulSoup, page: Path) -> None:
        for tag in soup.select(f"main :is(a[href], link[href], {_LOADED})"):
            attribute = "href" if tag.name in ("a", "link") else "src"
            address = str(tag[attribute])
            try:
                url = urlsplit(address)
            except ValueError:
                self._drop(tag, page, f"{address} is not an address")
                continue
            if url.netloc and tag.name != "a":
                self._link_instead(soup, tag, address, page)
            elif url.path and not (url.scheme or url.netloc):
                if target := self._target(unquote(url.path), page):
                    tag[attribute] = url._replace(path=relative_url(target, page)).geturl()
                else:
                    self._drop(tag, page, f"{address} is not a file in the notebooks' folder")

    def _target(self, name: str, page: Path) -> Path | None:
        """Return the page or the file that a link leads to, or None if it is not on the site."""
        path = Path(os.path.normpath(page.parent / name))
        if path.suffix == ".ipynb" and path.with_suffix(".html") in self._pages:
            return path.with_suffix(".html")
        if path in self._pages:
            return path
        outside = path.is_absolute() or ".." in path.parts
        if outside or not os.path.isfile(self._root / path):  # noqa: PTH113 (it never raises)
            return None
        self.files.add(path)
        return path

    def _link_instead(self, soup: BeautifulSoup, tag: Tag, address: str, page: Path) -> None:
        if tag.name in ("script", "link"):
            self._drop(tag, page, f"{address} is on another host")
            return
        self._say(f"{page}: {address} is on another host, so the page only links to it.")
        link = soup.new_tag("a", href=address)
        link.string = str(tag.get("alt") or tag.get("title") or address)
        (tag.parent if tag.name == "source" and tag.parent else tag).replace_with(link)

    def _drop(self, tag: Tag, page: Path, cause: str) -> None:
        """Remove a link or a picture, keep its text, and say why."""
        self._say(f"{page}: {cause}, so it is left out.")
        tag.append(str(tag.get("alt", "")))
        tag.unwrap()

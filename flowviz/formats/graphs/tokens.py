"""The words of a GML or DOT file, each with its line."""

import re

from flowviz.core.errors import FlowvizError, quote
from flowviz.formats.reporter import Reporter


class Tokens:
    """A stream of tokens. `pattern` has a group for each kind, and the kind `skip` is dropped."""

    def __init__(self, text: str, pattern: re.Pattern[str], reporter: Reporter) -> None:
        self._text, self._pattern, self._reporter = text, pattern, reporter
        self._start = self._end = 0
        self.line = 1
        self.kind = self.word = ""  # These describe the next token, and are "" at the end.
        self.take()

    def take(self) -> str:
        taken, self.kind = self.word, "skip"
        while self.kind == "skip":
            self.line += self._text.count("\n", self._start, self._end)
            self._start = self._end
            if match := self._pattern.match(self._text, self._end):
                self.kind, self.word, self._end = match.lastgroup or "", match[0], match.end()
            elif rest := self._text[self._end : self._end + 30]:
                fault = f"{quote(rest.splitlines()[0])} cannot be read."
                raise self._reporter.error(f"{fault} Look for a missing quotation mark.", self.line)
            else:
                self.kind = self.word = ""
        return taken

    def accept(self, *words: str) -> str:
        """Take and return the next token if it is one of these, and otherwise return ""."""
        return self.take().lower() if self.word.lower() in words else ""

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise self.expected(repr(word))

    def expected(self, what: str) -> FlowvizError:
        found = f"not {quote(self.word)}" if self.kind else "but the file is cut short"
        return self._reporter.error(f"{what} should come here, {found}.", self.line)

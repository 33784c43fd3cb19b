"""The column of a table that says which rows are an arc each way."""

from flowviz.core.errors import quote
from flowviz.formats import columns
from flowviz.formats.builder import NetworkBuilder
from .rows import Row

_YES = {"yes", "y", "true", "1", "1.0", "x"}
_NO = {"no", "n", "false", "0", "0.0"}
_BOTH_WAYS = {"undirected", "bidirectional", "both", "both ways", "two way", "mutual"}


def undirected_rows(
    names: list[str], rows: list[Row], builder: NetworkBuilder
) -> tuple[int | None, set[int]]:
    """That column, if there is one, and the lines of those rows."""
    for k, name in enumerate(names):
        key = columns.key(name)
        if key in ("type", "direction"):  # Type is Gephi's, but may as well be the kind of road
            words = _BOTH_WAYS if key == "direction" else {"undirected"}
            if lines := {row.line for row in rows if columns.key(row.cell(k)) in words}:
                return k, lines
        elif key == "directed" or key in _BOTH_WAYS:
            both, one = (_NO, _YES) if key == "directed" else (_YES, _NO)
            both, one = both | _BOTH_WAYS, one | {"directed", ""}
            for row in rows:
                if row.cell(k).lower() not in both | one:
                    text = f"the column {quote(name)} holds {quote(row.cell(k))}. Write yes or no."
                    raise builder.error(text, row.line)
            return k, {row.line for row in rows if row.cell(k).lower() in both}
    return None, set()

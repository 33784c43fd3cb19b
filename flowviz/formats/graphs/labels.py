"""The numbers in the labels that are drawn on edges: `5`, `[1, 5]`, `cap=5` or `5 l/s`."""

import re

from flowviz.core.errors import quote
from flowviz.core.formatting import listed
from flowviz.formats.fields import Edge
from flowviz.formats.numerals import flow_label, is_number, spelling
from flowviz.formats.reporter import Reporter

LABELS = ("label", "xlabel")
_NUMBER = r"[\d.]+|inf|∞"
_BOUNDS = re.compile(rf"\[\s*({_NUMBER})\s*[,;]\s*({_NUMBER})\s*\]")
_NAMED = re.compile(r"(?:c|u|cap|capacity)\s*[=:]\s*|(?:cap|capacity|max|≤)\s+", re.IGNORECASE)
_WITH_UNIT = re.compile(
    r"(\d[\d.,]*+)\s*+(?!(?:st|nd|rd|th)$)([^\W\d][^\s\d]*(?: [^\s\d]+){0,3}|m[23][/a-z]*)"
)
_SEVERAL = re.compile(r"[(\[]?\s*\d[\d.]*+\s*+(?:[,;/|(]|\\n|\s\$)\D*\d.*", re.DOTALL)


def read_labels(edges: list[Edge], named: list[str], reporter: Reporter) -> list[Edge]:
    """Return the edges, with each label that may be the capacity written as a plain number.

    An edge with one of the attributes `named` has its capacity there, and keeps its label.
    """
    edges = list(edges)
    for key in LABELS:
        labels = {
            k: spelling(edge.data[key])
            for k, edge in enumerate(edges)
            if key in edge.data and not any(name in edge.data for name in named)
        }
        units: dict[str, int] = {}
        for k, label in labels.items():
            if is_number(label):
                continue
            labels[k], unit = _number_in(label, edges[k], reporter)
            edges[k] = edges[k]._replace(data={**edges[k].data, key: labels[k]})
            if unit:
                units.setdefault(unit, k)
        if len(units) > 1:
            raise reporter.error(
                f"the labels have different units: {listed(units)}. Give each arc a 'capacity'.",
                edges[max(units.values())].where,
            )
        for unit in units:
            reporter.guess(f"The labels are taken without their unit, {quote(unit)}.")
        if (found := flow_label(list(labels.values()), drawn=True)) is not None:
            index, label = list(labels.items())[found]
            fault = f"the label {label} could be flow/capacity or a fraction."
            where = edges[index].where
            raise reporter.error(f"{fault} Give the arc a 'capacity' attribute.", where)
    return edges


def _number_in(label: str, edge: Edge, reporter: Reporter) -> tuple[str, str]:
    """Return a label's number and its unit. A label without a number is returned as it is."""
    text = label[match.end() :] if (match := _NAMED.match(label)) else label
    if match := _BOUNDS.fullmatch(text):
        reporter.guess("A label such as [1, 5] is taken as a lower bound and a capacity.")
        return f"{match[1]}..{match[2]}", ""
    if is_number(text):
        return text, ""
    if match := _WITH_UNIT.fullmatch(text):
        return match[1], match[2]
    if _SEVERAL.fullmatch(text):
        raise reporter.error(
            f"the label {quote(label)} has several numbers, and any could be the capacity. "
            "Give the arc a 'capacity' attribute, or write lower..capacity.",
            edge.where,
        )
    return label, ""

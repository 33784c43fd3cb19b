"""Refusing other formats by name, since each would be misread or give a puzzling error."""

import io
import re
import zipfile
from contextlib import suppress

from .reporter import Reporter

_AS_TABLE = "Save the arcs as CSV, with the columns from, to and capacity."
_AS_TEXT = "Write an arc a line, like: s a 3"
_AS_GRAPHML = "Save the network as GraphML."
_XML = r"(?:<[?!][^>]*>\s*)*+"
# Each entry has how a text begins, the name of its format, and what to do.
_TEXTS = (
    (r"%%MatrixMarket", "Matrix Market", "Pass scipy.io.mmread(path) to load."),
    (r"(?:%.*\s+)*+\*(?:vertices|network)\b", "Pajek", "Open it with networkx.read_pajek."),
    (r"(?:graph|flowchart) +(?:LR|RL|TD|TB|BT)\b *[;\n]", "Mermaid", _AS_TEXT),
    (_XML + r"<(?:mxfile|mxGraphModel)\b", "a draw.io diagram", _AS_TEXT),
    (_XML + r"<gexf\b", "GEXF", _AS_GRAPHML),
    (_XML + r"<graph\b[^>]*xgmml", "XGMML", _AS_GRAPHML),
    (_XML + r"<svg\b", "an SVG picture", _AS_TEXT),
    (_XML + r"<(?:html|table)[\s>]", "a web page", _AS_TABLE),
    (r"(?:#.*\s+)*+@(?:nodes|arcs|edges|nodeset|red_nodes)\b", "LEMON's LGF", "Save it as DIMACS."),
    (r"(?:nodedef|edgedef)>", "GDF", _AS_GRAPHML),
    (r"(?:#.*\s+)*+LEDA\.GRAPH", "LEDA's format", "Open it with networkx.read_leda."),
    (r"\(tlp\b", "Tulip's TLP", _AS_GRAPHML),
    (r"dl[\s,]+n\s*=", "UCINET's DL", _AS_TABLE),
    (r"<NUMBER OF (?:ZONES|NODES)>", "TNTP", _AS_TABLE),
    (r"@startuml", "PlantUML", _AS_TEXT),
    (r"(?:%.*\s+)*+\\(?:documentclass|begin\{)", "LaTeX", _AS_TEXT),
    (r"\{\\rtf", "RTF", "Save it as plain text."),
    (r"(?:\d+(?: .*)?\n)++#\n(?=\d+ \d+)", "TGF", _AS_GRAPHML),
    (r'\{\s*"cells"\s*:\s*\[\s*\{\s*"(?:cell_type|attachments)"', "a notebook", _AS_TEXT),
    (r'\{\s*"type"\s*:\s*"excalidraw"', "an Excalidraw drawing", _AS_TEXT),
    (r'\{\s*"type"\s*:\s*"FeatureCollection"', "GeoJSON", _AS_TABLE),
)
_BYTES = (
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Office file", "Save it as xlsx or CSV."),
    (b"%PDF-", "a PDF", _AS_TEXT),
    ((b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"), "a picture", _AS_TEXT),
    ((b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ"), "a compressed file", "Unpack it first."),
    (b"\x93NUMPY", "a NumPy file", "Pass numpy.load(path) to load."),
    (b"PAR1\x15", "Parquet", "Pass pandas.read_parquet(path) to load."),
    ((b"\x80\x04\x95", b"\x80\x05\x95"), "a pickle", "Pass the object itself to load."),
    (b"MATLAB 5.0", "a MATLAB file", "Pass a matrix from scipy.io.loadmat(path) to load."),
    (b"SQLite format 3", "an SQLite database", _AS_TABLE),
)
# The kind of a zip archive is told by the name of one of its members.
_ARCHIVES = (
    ("content.xml", "an OpenDocument file", "Save it as xlsx or CSV."),
    ("word/document.xml", "a Word document", _AS_TABLE),
    ("xl/workbook.bin", "a binary Excel workbook", "Save it as xlsx or CSV."),
    ("Index/Document.iwa", "a file of Numbers, Pages or Keynote", "Export it as xlsx or CSV."),
    ("visio/document.xml", "a Visio drawing", _AS_TEXT),
)


def refuse_text(text: str, reporter: Reporter) -> None:
    for start, name, advice in _TEXTS:
        if re.match(rf"\s*+{start}", text, re.IGNORECASE):
            raise reporter.error(_sentence(name, advice))


def refuse_bytes(data: bytes, reporter: Reporter) -> None:
    for start, name, advice in _BYTES:
        if data.startswith(start):
            raise reporter.error(_sentence(name, advice))
    members: list[str] = []
    if data.startswith(b"PK\x03\x04"):
        with suppress(Exception):  # The reader of workbooks reports a damaged archive.
            members = zipfile.ZipFile(io.BytesIO(data)).namelist()
    for member, name, advice in _ARCHIVES:
        if member in members:
            raise reporter.error(_sentence(name, advice))
    if members and "[Content_Types].xml" not in members:
        raise reporter.error(_sentence("a zip archive", "Unpack it first."))


def _sentence(name: str, advice: str) -> str:
    return f"this is {name}, which flowviz does not read. {advice}"

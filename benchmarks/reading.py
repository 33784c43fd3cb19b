"""How the time to read a network grows: a file ten times larger should take ten times as long."""

import gc
import io
import random
import time
from math import isqrt

import networkx as nx
import openpyxl

import flowviz as fv

ARCS = 3_000


def network(arcs):
    draw = random.Random(1)
    nodes = [str(k + 1) for k in range(arcs // 8)]
    rows = [(*draw.sample(nodes, 2), draw.randint(1, 99)) for _ in range(arcs)]
    return fv.Network(rows, nodes[0], nodes[-1], nodes=nodes)


def files(arcs):
    net = network(arcs)
    rows = [(arc.tail, arc.head, arc.capacity) for arc in net.arcs]
    graph = nx.MultiDiGraph((v, w, {"capacity": c}) for v, w, c in rows)

    def lines(form):
        return "".join(form.format(*row) + "\n" for row in rows)

    side = isqrt(arcs)
    texts = {
        "edges": lines("{} {} {}"),
        "arrows": lines("{} -> {}: {}.5"),
        "csv": "from,to,capacity\n" + lines("{},{},{}"),
        "contest": f"{len(net.nodes)} {arcs}\n" + lines("{} {} {}"),
        "matrix": f"{side}\n" + ("7 " * side + "\n") * side,
        "dimacs": net.to_text("dimacs"),
        "json": net.to_text("json"),
        "dot": "digraph {\n" + lines("{} -> {} [label={}]") + "}",
        "gml": "\n".join(nx.generate_gml(graph)),
        "graphml": "\n".join(nx.generate_graphml(graph)),
    }
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(sheet := io.BytesIO())
    return {name: text.encode() for name, text in texts.items()} | {"xlsx": sheet.getvalue()}


def seconds(data):
    times = []
    for _ in range(3):
        gc.collect()
        start = time.process_time()
        fv.load(data, "1", "2")
        times.append(time.process_time() - start)
    return min(times)


def main():
    small, large = files(ARCS), files(10 * ARCS)
    print(f"{'format':10}{ARCS:>8,} arcs{10 * ARCS:>8,} arcs  time ratio  size ratio")
    for name in small:
        short, long = seconds(small[name]), seconds(large[name])
        size = len(large[name]) / len(small[name])
        print(f"{name:10}{short:11.3f} s{long:11.3f} s{long / short:12.1f}{size:12.1f}")


if __name__ == "__main__":
    main()

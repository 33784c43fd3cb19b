"""The command `solve`."""

import json
from typing import Any

import click

from flowviz.api.network import Network
from flowviz.core import limits
from flowviz.core.certificates import explain
from flowviz.core.formatting import fmt, printable
from flowviz.core.numbers import json_number
from flowviz.methods import FASTEST, method_named
from flowviz.running.solve import Solver
from .options import algorithm_options, network_file
from .progress import progress


@click.command()
@network_file
@algorithm_options(f"dinic; with an option, fifo; above the drawing limit, {FASTEST.name}", None)
@click.option("--json", "as_json", is_flag=True, help="Print the value, flow and cut as JSON.")
def solve(net: Network, algorithm: str | None, options: dict[str, Any], as_json: bool) -> None:
    """Print the flow that an algorithm finds, and its proof.

    The steps are not kept, so a run may be of any length.
    """
    solver = Solver()
    with progress(lambda: f"Solving: {solver.steps:,} steps" if solver.steps else "Solving"):
        if algorithm is None and not limits.can_draw(len(net.nodes), len(net.arcs)):
            state, proof = solver.solve_fastest(net, options)
        else:
            # Dinic is the default, since plain push-relabel can take n² steps to return excess.
            method = method_named(algorithm or ("fifo" if options else "dinic"))
            state, proof = solver.solve(net, method, options)
    if proof.failed:
        click.echo(printable(explain(proof, state)), err=True)
        raise SystemExit(1)
    flow = list(state.flow.values())
    if as_json:
        result = {
            "value": json_number(state.value),
            "flow": list(map(json_number, flow)),
            "cut": None if proof.proof == "blocking" else list(map(net.name, proof.nodes)),
            "source": net.name(net.source),
            "sink": net.name(net.sink),
            "notes": net.notes,
        }
        click.echo(json.dumps(result))
        return
    ends = f"from {net.source} to {net.sink}"
    lines = [f"Value {fmt(state.value)}, {ends}, by {state.method.name}."]
    lines += [explain(proof, state), ""]
    for arc, amount in zip(net.arcs, flow, strict=True):
        bounds = f"{fmt(arc.lower)}..{fmt(arc.capacity)}" if arc.lower else fmt(arc.capacity)
        added = " (added)" if arc.index in net.added_arcs else ""
        lines.append(f"{arc.tail} → {arc.head}: {fmt(amount)} of {bounds}{added}")
    click.echo("\n".join(map(printable, lines)))

import re
from collections import Counter

import networkx as nx
from course.lectures import Lecture, count, curve, route, steps
from oracles import by_networkx, flow_value, suited

import flowviz as fv
from flowviz.methods import METHODS


def distances(run):
    last = run[-1]
    return {last.dual.name(face): phi for face, phi in last.phi.items()}


def flows(run):
    return {arc.tail + arc.head: amount for arc, amount in run[-1].flow.items()}


def test_the_lecture():
    with Lecture(11) as text:
        for part in trees, faces, exercises:
            part(text)


def trees(text):
    net = text["shared"]
    dinic, run = fv.run(net, "dinic"), fv.run(net, "dinic-trees")
    advances = Counter(route([e.arc]) for e in dinic.events if e.kind == "advance")
    text.says("The network above needs {} paths", count(dinic, "path"))
    text.says("It does so {} times", advances["u → v"])
    text.says(
        "it advances {} times, although the network has only {} arcs",
        advances.total(),
        len(net.arcs),
    )
    text.says("the same arcs for the second time", holds=route([dinic.events[16].arc]) == "u → v")

    first, second, _ = steps(run, "send")
    text.says(
        "At step {} the first send begins, and takes {} units", first, run.events[first - 1].amount
    )
    [cut] = [k for k in steps(run, "cut") if k < second]
    text.says(
        "Only {} is saturated, so only that arc is cut, and {} tree arcs are left",
        route([run.events[cut - 1].arc]),
        len(run[cut].tree_arc),
    )
    links = [route([event.arc]) for event in run.events[cut : second - 1]]
    text.says("Then {} links are enough: {}", len(links), links)
    roots = [run[k].root("s") for k in (second - 2, second - 1)]
    text.says(
        "At step {} the root of the source's tree jumps from {} straight to {}", second - 1, *roots
    )
    [drop] = {curve(run, k - 1) - curve(run, k) for k in steps(run, "link") + steps(run, "cut")}
    text.says("it start at {} and fall by {} with each", curve(run, 3), drop)

    def rise(algorithm, *kinds):
        runs = [fv.run(fv.family("broom", n), algorithm) for n in (40, 80)]
        small, large = (sum(count(each, kind) for kind in kinds) for each in runs)
        return round(large / small)

    rises = rise("dinic", "push"), rise("dinic-trees", "link", "cut", "send")
    text.says("The first count grows quadratically, and the second linearly", holds=rises == (4, 2))


def faces(text):
    net = text["net"]
    run = fv.run(net, "planar")
    phi, flow, last = distances(run), flows(run), run[-1]
    path = last.method.explanation(last).dual_path(run.certificate)
    text.says("Cut {}", [route([net.arcs[edge.index]]) for edge in path])
    text.says("You pay {} + {} + {} + {} = {}", *(last.dual.cost[edge] for edge in path), run.value)
    left_of = {edge.tail + edge.head: face for edge, face in last.dual.left.items()}
    text.says(
        "F{} is the one at s, F{} lies under a → u, F{} lies over b → v, and F{} is the one at t",
        *(left_of[ends] for ends in ("sb", "ua", "bv", "vt")),
    )
    text.says("At step {} only the top is settled", steps(run, "settle")[0])
    text.says("It costs {} to reach F{}", phi["F2"], 2)
    [side] = [edge for edge in last.dual.faces[0] if last.dual.right(edge) == 4]
    text.says("top and F{} has capacity {}. Is that the distance of F{}?", 4, side.capacity, 4)
    text.says("No, its distance is {}", phi["F4"])
    down = last.dual.edge["u", "v"]
    left, right = last.dual.left[down], last.dual.right(down)
    text.says("so F{} is on its left and F{} is on its right", left, right)
    text.says("To go from F{} to F{} is free", right, left, holds=not last.dual.cost[down.reverse])
    [bottom] = [k for k in steps(run, "settle") if run.events[k - 1].face == len(phi) - 1]
    text.says("settles the bottom at step {}, with distance {}", bottom, phi["bottom"])

    inner = [phi[f"F{k}"] for k in (1, 2, 3)]
    text.says("The faces F{}, F{} and F{} have the distances {}", 1, 2, 3, inner)
    for v, w in "sa", "ba", "au", "av":
        edge = last.dual.edge[v, w]
        sides = last.phi[last.dual.right(edge)], last.phi[last.dual.left[edge]]
        text.says("{} → {} gets {} - {} = {}", v, w, *sides, flow[v + w])
    text.says("So a receives {} and sends {}", flow["sa"] + flow["ba"], flow["au"] + flow["av"])
    text.says("The curve crosses a cut of capacity {}", by_networkx(text["grid"]))

    graph = nx.Graph((arc.tail, arc.head) for arc in fv.example("karzanov").arcs)
    only_inside = nx.is_planar(graph) and not nx.is_planar(nx.Graph([*graph.edges, ("s", "t")]))
    text.says("is planar, but not with both terminals on the outside", holds=only_inside)


def exercises(text):
    broom = fv.family("broom", 20)
    run, dinic = fv.run(broom, "dinic-trees"), fv.run(broom, "dinic")
    wide = sum(arc.capacity > 1 for arc in broom.arcs)
    text.says("the source has {} routes", len(broom.leaving["s"]))
    text.says("a handle of {} wider arcs", wide)
    text.says("makes {} links. There are {} sends", count(run, "link"), count(run, "send"))
    text.says("so there are {} cuts", count(run, "cut"))
    [length] = {len(event.arcs) for event in dinic.events if event.kind == "path"}
    text.says("all {} arcs of each path, so it advances {} times", length, count(dinic, "advance"))

    run = fv.run(fv.example("pipeline"), "planar")
    phi = distances(run)
    inner = [phi[f"F{k}"] for k in (1, 2, 3)]
    text.says("have the distances {}, and the bottom has {}", inner, phi["bottom"])
    text.says("It gets {} - {} = {}", phi["F1"], phi["F2"], flows(run)["ab"])

    net = text["net"]
    rows = [(w, v, size) if v + w == "ba" else (v, w, size) for v, w, size in net.rows()]
    run = fv.run(fv.Network(rows, positions=net.positions), "planar")
    phi, room = distances(run), {a.tail + a.head: a.capacity for a in run.network.arcs}
    text.says("To go from F{} to F{} is no longer free, but costs {}", 3, 1, room["ab"])
    text.says("straight from the top, for {}", phi["F1"], holds=phi["F1"] == room["sa"])
    text.says("the distance {} + {} = {}", phi["F1"], room["sb"], phi["bottom"])
    text.says("The way through F{} costs {} too", 4, phi["F4"] + room["vt"])
    text.says("the way from F{} straight down costs {}", 3, phi["F3"] + room["bv"])
    text.says("The value is {}", by_networkx(run.network))


def test_the_table_names_only_methods_that_exist():
    [table] = re.findall(r"\| Method \| Time.*?\n\n?(?=#)", Lecture(11).prose, flags=re.DOTALL)
    cells = [row.split("|")[3].strip() for row in table.strip().splitlines()[2:]]
    words = [word for cell in cells if cell != "not implemented" for word in cell.split(", ")]
    assert Counter(words) <= Counter([*METHODS, "with slower trees", "simulated"])
    assert cells.count("not implemented") == 9


def test_exercise_4_the_bounds_are_reached():
    net = suited(fv.Network([(v, w, 1) for v, w in nx.complete_graph(7).edges], 0, 6), "planar")
    assert len(fv.run(net, "planar")[-1].phi) == 2 * 7 - 4 and len(net.arcs) == 3 * 7 - 6


def test_exercise_5_lowered_distances_give_a_flow_of_that_value():
    net = fv.example("faces")
    last = fv.run(net, "planar")[-1]
    for x in range(last.value + 1):
        phi = {face: min(distance, x) for face, distance in last.phi.items()}
        flow = [phi[last.dual.right(arc)] - phi[last.dual.left[arc]] for arc in net.arcs]
        assert flow_value(net, flow) == x


def test_exercise_6_relabeling_first_makes_the_labels_exact():
    raised = 0
    for net in fv.example("pipeline"), fv.example("dead-end"), fv.family("random", 12):
        run = fv.run(net, "fifo", labels="zero")
        for state in (run[k] for k in steps(run, "push") if run[k].underway):
            d, n = dict(state.label), state.n
            heads = {v: [arc.head for arc in state.residual_arcs(v)] for v in net.nodes}
            for _ in range(n * n):
                for v in set(net.nodes) - {"s", "t"}:
                    d[v] = max(d[v], min([n, *(d[w] + 1 for w in heads[v])]))
            exact = nx.shortest_path_length(nx.DiGraph(heads), target="t")
            assert all(d[v] == exact[v] for v in net.nodes if d[v] < n)
            raised += d != state.label
    assert raised

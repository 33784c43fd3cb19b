"""Right generators in the styles of common textbooks and contests, model-written from memory."""

from collections import defaultdict, deque
from heapq import heappop, heappush

import numpy as np

from flowviz import Push, Relabel, SetLabels

INF = float("inf")
RIGHT = []  # each with the named rules that it keeps too, or None


def right(rules=None):
    return lambda function: RIGHT.append((function, rules)) or function


def capacities(state, number=lambda x: x):
    """The program's own residual capacities."""
    room = {v: defaultdict(int) for v in state.net.nodes}
    for v in state.net.nodes:
        for arc in state.arcs(v):
            room[v][arc.head] += number(state.residual[arc])
    return room


def flood(state):
    for arc in state.arcs(state.source):
        yield Push(arc, state.residual[arc])  # 0 on an arc into the source


def lowest(state, v):
    return min(state.label[arc.head] for arc in state.residual_arcs(v))


def push_down(state, v):
    for arc in state.arcs(v):
        if state.admissible(arc):
            yield Push(arc, min(state.excess[v], state.residual[arc]))  # 0 once v is empty


def distances_to(state, root):
    distance, queue = {root: 0}, deque([root])
    while queue:
        w = queue.popleft()
        for v in state.net.nodes:
            if v not in distance and v != state.source and state.residual[v, w] > 0:
                distance[v] = distance[w] + 1
                queue.append(v)
    return distance


def search(state, least=0, take=deque.popleft):
    parent, todo = {state.source: None}, deque([state.source])
    while todo:
        for arc in state.residual_arcs(take(todo)):
            if arc.head not in parent and state.residual[arc] >= least:
                parent[arc.head] = arc
                todo.append(arc.head)
    path, v = [], state.sink
    while parent.get(v):
        path.append(parent[v])
        v = parent[v].tail
    return path  # from t back to s


@right("generic")
def initialize_preflow_then_any_operation(state):
    nodes, s = state.net.nodes, state.source
    for v in nodes:
        yield Relabel(v, 0)
    yield Relabel(s, len(nodes))
    for v in nodes:
        yield Push(s, v, state.residual[s, v])
    while state.active:
        u = state.active[-1]
        for v in nodes:
            if state.residual[u, v] > 0 and state.label[u] == state.label[v] + 1:
                yield Push(u, v, min(state.excess[u], state.residual[u, v]))
                break
        else:
            yield Relabel(u, 1 + min(state.label[v] for v in nodes if state.residual[u, v] > 0))


@right("generic")
def source_label_after_the_flood(state):
    yield SetLabels(dict.fromkeys(state.net.nodes, 0))
    yield from flood(state)
    yield Relabel(state.source, state.n)
    while state.active:
        v = state.active[0]
        yield from push_down(state, v)
        if state.excess[v]:
            yield Relabel(v, lowest(state, v) + 1)


@right("fifo")
def fifo_in_floats(state):
    room, s, t = capacities(state, float), state.source, state.sink
    height, excess = defaultdict(float, {s: float(state.n)}), defaultdict(float)
    queue = deque()

    def push(u, v, amount):
        if amount > 1e-9 and excess[v] < 1e-9 and v not in (s, t):
            queue.append(v)
        room[u][v] -= amount
        room[v][u] += amount
        excess[u] -= amount
        excess[v] += amount
        return Push(u, v, amount)

    for v in list(room[s]):
        yield push(s, v, room[s][v])
    while queue:
        u = queue.popleft()
        for v in list(room[u]):
            if height[u] == height[v] + 1:
                yield push(u, v, min(excess[u], room[u][v]))
        if excess[u] > 1e-9:
            height[u] = 1 + min(height[v] for v in room[u] if room[u][v] > 1e-9)
            yield Relabel(u, height[u])
            queue.append(u)


@right("highest-label")
def numpy_matrices(state):
    nodes = state.net.nodes
    room = np.array([[float(state.residual[u, v]) for v in nodes] for u in nodes])
    s, t = nodes.index(state.source), nodes.index(state.sink)
    height, excess = np.zeros(len(nodes), dtype=np.int32), np.zeros(len(nodes))
    height[s] = len(nodes)

    def push(u, v, amount):
        room[[u, v], [v, u]] += -amount, amount
        excess[[u, v]] += -amount, amount
        excess[[s, t]] = 0
        yield Push(nodes[u], nodes[v], amount)

    for v in np.flatnonzero(room[s]):
        yield from push(s, v, room[s, v])
    while (excess > 1e-9).any():
        u = np.argmax(np.where(excess > 1e-9, height, -1))
        down = np.flatnonzero((room[u] > 1e-9) & (height == height[u] - 1))
        if down.size:
            yield from push(u, down[0], np.minimum(excess[u], room[u, down[0]]))
        else:
            height[u] = height[room[u] > 1e-9].min() + 1
            yield Relabel(nodes[u], height[u])
    return np.float64(state.value)


@right()
def relabel_by_one(state):
    yield from flood(state)
    while state.active:
        v = max(state.active, key=state.label.get)
        yield from push_down(state, v)
        if state.excess[v]:
            yield Relabel(v, state.label[v] + 1)


@right()
def pushes_in_two_halves(state):
    for event in source_label_after_the_flood(state):
        if isinstance(event, Push):
            yield Push(event.arc, event.amount / 2)
            yield Push(event.arc, event.amount / 2)
        else:
            yield event


@right()
def any_downhill_arc_with_a_heap(state):
    yield from flood(state)
    while state.active:
        heap = []
        for k, v in enumerate(state.active):
            heappush(heap, (-state.excess[v], k, v))
        v = heappop(heap)[2]
        arc = min(state.residual_arcs(v), key=lambda arc: state.label[arc.head])
        if state.label[v] > state.label[arc.head]:
            yield Push(arc, min(state.excess[v], state.residual[arc]))
        else:
            yield Relabel(v, state.label[arc.head] + 1)


@right("generic")
def move_to_front_with_current_arcs(state):
    yield from flood(state)
    order = [v for v in state.net.nodes if v not in (state.source, state.sink)]
    current, k = dict.fromkeys(order, 0), 0
    while k < len(order):
        u = order[k]
        old = state.label[u]
        while state.excess[u] > 0:
            if current[u] == len(state.arcs(u)):
                yield Relabel(u, lowest(state, u) + 1)
                current[u] = 0
            elif state.admissible(arc := state.arcs(u)[current[u]]):
                yield Push(arc, min(state.excess[u], state.residual[arc]))
            else:
                current[u] += 1
        if state.label[u] > old:
            order.insert(0, order.pop(k))
            k = 0
        k += 1


@right()
def two_stages(state):
    yield from flood(state)
    while low := [v for v in state.active if state.label[v] < state.n]:
        yield from push_down(state, low[0])
        if state.excess[low[0]]:
            yield Relabel(low[0], min(state.n, lowest(state, low[0]) + 1))
    value = state.value
    while state.active:  # return the rest along arcs that carry flow, nearest to s first
        distance = distances_to(state, state.source)
        v = max(state.active, key=distance.get)
        arc = next(a for a in state.residual_arcs(v) if distance.get(a.head) == distance[v] - 1)
        yield Push(arc, min(state.excess[v], state.residual[arc]))
    return value


@right()
def gap_one_node_at_a_time(state):
    yield from flood(state)
    while state.active:
        v = state.active[0]
        yield from push_down(state, v)
        old = state.label[v]
        if state.excess[v] and state.numb[old] == 1 and old < state.n:
            for w in state.net.nodes:
                if old <= state.label[w] < state.n:
                    yield Relabel(w, state.n + 1)
        elif state.excess[v]:
            yield Relabel(v, lowest(state, v) + 1)


@right()
def global_relabeling_with_infinity(state):
    yield from flood(state)
    work = 0
    while state.active:
        if work % 3 == 0:
            home = {v: state.n + d for v, d in distances_to(state, state.source).items()}
            yield SetLabels(
                dict.fromkeys(state.label, INF) | home | distances_to(state, state.sink)
            )
        work += 1
        v = state.active[0]
        yield from push_down(state, v)
        if state.excess[v]:
            yield Relabel(v, lowest(state, v) + 1)


@right()
def relabels_every_stuck_node_in_rounds(state):
    yield from flood(state)
    while state.active:
        for v in state.active:
            yield from push_down(state, v)
        for v in set(state.net.nodes) - {state.source, state.sink}:
            if state.residual_arcs(v) and lowest(state, v) < 2 * state.n:
                yield Relabel(v, lowest(state, v) + 1)


@right("edmonds-karp")
def edmonds_karp_from_t_backwards(state):
    total = 0
    while path := search(state):
        amount = min(state.residual[arc] for arc in path)
        for arc in path:
            yield Push(arc, amount)
        total += amount
    return total


@right("edmonds-karp")
def edmonds_karp_with_its_own_dicts(state):
    room, s, t = capacities(state), state.source, state.sink
    while True:
        paths, queue = {s: [s]}, deque([s])
        while queue and t not in paths:
            u = queue.popleft()
            for v in room[u]:
                if room[u][v] > 0 and v not in paths:
                    paths[v] = [*paths[u], v]
                    queue.append(v)
        if t not in paths:
            return
        pairs = list(zip(paths[t], paths[t][1:], strict=False))
        amount = min(room[u][v] for u, v in pairs)
        for u, v in pairs:
            room[u][v] -= amount
            room[v][u] += amount
            yield Push(u, v, amount)


@right()
def ford_fulkerson_as_the_recursion_returns(state):
    def dfs(v, limit, seen):
        if v == state.sink:
            return limit
        seen.add(v)
        for arc in state.residual_arcs(v):
            if arc.head not in seen:
                sent = yield from dfs(arc.head, min(limit, state.residual[arc]), seen)
                if sent:
                    yield Push(arc, sent)
                    return sent
        return 0

    total = 0.0
    while sent := (yield from dfs(state.source, INF, set())):
        total += sent
    return total


@right()
def depth_first_with_negative_pushes(state):
    while path := search(state, take=deque.pop):
        amount = min(state.residual[arc] for arc in path)
        for arc in reversed(path):
            yield Push(arc, amount) if arc.forward else Push(arc.reverse, -amount)


@right()
def capacity_scaling(state):
    delta = 2**24
    while delta:
        delta //= 2
        while path := search(state, least=delta, take=deque.pop):
            amount = min(state.residual[arc] for arc in path)
            yield from (Push(arc, amount) for arc in path)


@right()
def widest_path(state):
    while search(state):
        rooms = sorted({room for room in state.residual.values() if room}, reverse=True)
        width, path = next((room, path) for room in rooms if (path := search(state, room)))
        for arc in sorted(path, key=lambda arc: arc.index):
            yield Push(arc, width)


def levels(state):
    level, queue = {state.source: 0}, [state.source]
    for u in queue:
        for arc in state.residual_arcs(u):
            if arc.head not in level:
                level[arc.head] = level[u] + 1
                queue.append(arc.head)
    return level


@right("dinic")
def dinic_with_all_its_phases(state):
    def dfs(u, limit):
        if u == state.sink:
            return limit
        while pointer[u] < len(state.arcs(u)):
            arc = state.arcs(u)[pointer[u]]
            if state.residual[arc] and level.get(arc.head) == level[u] + 1:
                sent = yield from dfs(arc.head, min(limit, state.residual[arc]))
                if sent:
                    yield Push(arc, sent)
                    return sent
            pointer[u] += 1
        return 0

    while state.sink in (level := levels(state)):
        pointer = defaultdict(int)
        while (yield from dfs(state.source, INF)):
            pass


@right("dinic")
def dinic_with_many_paths_in_one_search(state):
    def dfs(u, limit):
        if u == state.sink:
            return limit
        total = 0
        for v in state.net.nodes:
            if total < limit and state.residual[u, v] and level.get(v) == level[u] + 1:
                sent = yield from dfs(v, min(limit - total, state.residual[u, v]))
                yield Push(u, v, sent)
                total += sent
        return total

    value = 0
    while state.sink in (level := levels(state)):
        value += yield from dfs(state.source, INF)
    return value, dict(state.flow)


@right()
def dinic_with_levels_as_labels(state):
    while state.sink in (level := levels(state)):
        yield SetLabels({v: level.get(v, -1) for v in state.net.nodes})
        path = search(state)
        amount = min(state.residual[arc] for arc in path)
        for arc in path:
            yield Push(arc, amount)


@right()
def shortest_augmenting_paths_by_labels(state):
    s = v = state.source
    yield Relabel(s, 0)
    path = []
    while state.label[s] < state.n:
        if v == state.sink:
            amount = min(state.residual[arc] for arc in path)
            for arc in path:
                yield Push(arc, amount)
            v, path = s, []
        elif arc := next(filter(state.admissible, state.arcs(v)), None):
            path.append(arc)
            v = arc.head
        else:
            yield Relabel(v, lowest(state, v) + 1 if state.residual_arcs(v) else state.n)
            v = path.pop().tail if path else s

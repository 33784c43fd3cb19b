"""Right plain functions in common textbook and contest styles, model-written from memory."""

import copy
from collections import defaultdict, deque

import numpy as np

RIGHT = []  # each with the arguments of follow, and the named rules that it keeps too


def right(rules=None, **names):
    return lambda function: RIGHT.append((function, names, rules)) or function


@right("generic", flow="F", labels="h", excess="e")
def push_relabel(C, s, t):
    n = len(C)
    F = [[0] * n for _ in range(n)]
    h, e = [0] * n, [0] * n
    h[s] = n
    for v in range(n):
        F[s][v] = C[s][v]
        F[v][s] = -C[s][v]
        e[v] = C[s][v]
    while active := [u for u in range(n) if u not in (s, t) and e[u] > 0]:
        u = active[0]
        for v in range(n):
            if C[u][v] - F[u][v] > 0 and h[u] == h[v] + 1:
                d = min(e[u], C[u][v] - F[u][v])
                F[u][v] += d
                F[v][u] -= d
                e[u] -= d
                e[v] += d
                break
        else:
            h[u] = 1 + min(h[v] for v in range(n) if C[u][v] - F[u][v] > 0)
    return e[t]


@right("generic", flow="flow", labels="height", excess="excess")
def relabel_to_front_with_closures(C, source, sink):
    n = len(C)
    flow = [[0] * n for _ in range(n)]
    height, excess, seen = [0] * n, [0] * n, [0] * n
    nodes = [i for i in range(n) if i != source and i != sink]

    def push(u, v):
        send = min(excess[u], C[u][v] - flow[u][v])
        excess[u] -= send
        excess[v] += send
        flow[u][v] += send
        flow[v][u] -= send

    def relabel(u):
        least = float("inf")
        for v in range(n):
            if C[u][v] - flow[u][v] > 0:
                least = min(least, height[v])
                height[u] = least + 1

    def discharge(u):
        while excess[u] > 0:
            if seen[u] == n:
                relabel(u)
                seen[u] = 0
            elif C[u][seen[u]] - flow[u][seen[u]] > 0 and height[u] > height[seen[u]]:
                push(u, seen[u])
            else:
                seen[u] += 1

    height[source] = n
    excess[source] = float("inf")
    for v in range(n):
        push(source, v)
    p = 0
    while p < len(nodes):
        old = height[nodes[p]]
        discharge(nodes[p])
        if height[nodes[p]] > old:
            nodes.insert(0, nodes.pop(p))
            p = 0
        else:
            p += 1
    return sum(flow[source])


@right("edmonds-karp", residual="R")
def edmonds_karp(C, s, t):
    R = [row[:] for row in C]
    total = 0
    while True:
        parent = [-1] * len(C)
        parent[s] = s
        queue = deque([s])
        while queue:
            u = queue.popleft()
            for v in range(len(C)):
                if parent[v] == -1 and R[u][v] > 0:
                    parent[v] = u
                    queue.append(v)
        if parent[t] == -1:
            return total
        d, v = float("inf"), t
        while v != s:
            d = min(d, R[parent[v]][v])
            v = parent[v]
        v = t
        while v != s:
            R[parent[v]][v] -= d
            R[v][parent[v]] += d
            v = parent[v]
        total += d


class Dinic:
    def __init__(self, n):
        self.cap = [[0] * n for _ in range(n)]

    def bfs(self, s, t):
        self.level = [-1] * len(self.cap)
        self.level[s] = 0
        queue = [s]
        for u in queue:
            for v, room in enumerate(self.cap[u]):
                if room and self.level[v] < 0:
                    self.level[v] = self.level[u] + 1
                    queue.append(v)
        return self.level[t] >= 0

    def dfs(self, u, t, limit):
        if u == t:
            return limit
        used = 0
        for v in range(len(self.cap)):
            if self.cap[u][v] and self.level[v] == self.level[u] + 1 and used < limit:
                d = self.dfs(v, t, min(limit - used, self.cap[u][v]))
                self.cap[v][u] += d
                self.cap[u][v] -= d
                used += d
        return used


@right("dinic", residual="cap")
@right(residual="self.cap", labels="self.level")
def dinic_in_a_class(C, s, t):
    solver = Dinic(len(C))
    for u, row in enumerate(C):
        for v, capacity in enumerate(row):
            solver.cap[u][v] += capacity
    value = 0
    while solver.bfs(s, t):
        value += solver.dfs(s, t, 10**18)
    return value


@right("highest-label", flow="F", labels="h", excess="e")
def numpy_highest_label(C, s, t):
    C = np.array(C, dtype=float)
    F = np.zeros_like(C)
    h = np.zeros(len(C), dtype=int)
    h[s] = len(C)
    F[s, :] = C[s, :]
    F[:, s] = -C[s, :]
    while True:
        e = F.sum(axis=0)
        e[[s, t]] = 0
        if e.max() < 1e-9:
            return F[s].sum()
        u = np.argmax(np.where(e > 1e-9, h, -1))
        room = C[u] - F[u]
        down = np.flatnonzero((room > 1e-9) & (h == h[u] - 1))
        if len(down):
            d = min(e[u], room[down[0]])
            F[u, down[0]] += d
            F[down[0], u] -= d
        else:
            h[u] = h[room > 1e-9].min() + 1


@right("fifo", residual="res", labels="d", excess="ex", given="dict")
def fifo_on_dicts(G, s, t):
    res = copy.deepcopy(G)
    for u in G:
        for v in G[u]:
            res[v].setdefault(u, 0)
    d, ex = dict.fromkeys(G, 0), defaultdict(int)
    d[s] = len(G)
    queue = deque()

    def push(u, v, amount):
        if amount and not ex[v] and v not in (s, t):
            queue.append(v)
        res[u][v], res[v][u] = res[u][v] - amount, res[v][u] + amount
        ex[u], ex[v] = ex[u] - amount, ex[v] + amount

    for v in G[s]:
        push(s, v, res[s][v])
    while queue:
        u = queue.popleft()
        for v in res[u]:
            if d[u] == d[v] + 1:
                push(u, v, min(ex[u], res[u][v]))
        if ex[u]:
            d[u] = 1 + min(d[v] for v in res[u] if res[u][v])
            queue.append(u)
    return ex[t]


@right(flow="f", given="dict")
def labelling_with_forward_and_backward_arcs(G, s, t):
    f = {(u, v): 0 for u in G for v in G[u]}
    while True:
        mark, stack = {s: (None, 0, float("inf"))}, [s]
        while stack:
            x = stack.pop()
            for u, v in f:
                if u == x and v not in mark and f[u, v] < G[u][v]:
                    mark[v] = (u, 1, min(mark[x][2], G[u][v] - f[u, v]))
                    stack.append(v)
                elif v == x and u not in mark and f[u, v] > 0:
                    mark[u] = (v, -1, min(mark[x][2], f[u, v]))
                    stack.append(u)
        if t not in mark:
            return f
        v = t
        while v != s:
            u, sign, _ = mark[v]
            f[(u, v) if sign > 0 else (v, u)] += sign * mark[t][2]
            v = u


def augment(graph, u, t, limit, seen, least):
    if u == t:
        return limit
    seen.add(u)
    for v, room in enumerate(graph[u]):
        if v not in seen and room > 0 and room >= least:
            d = augment(graph, v, t, min(limit, room), seen, least)
            if d:
                graph[u][v] -= d
                graph[v][u] += d
                return d
    return 0


@right(residual="C")
def capacity_scaling_in_place(C, s, t):
    flow, delta = 0, 1 << 24
    while delta:
        delta >>= 1
        while d := augment(C, s, t, float("inf"), set(), delta):
            flow += d
    return flow


@right(flow="F")
def tidies_its_flow_at_the_end(C, s, t):
    n = len(C)
    F = [[0.0] * n for _ in range(n)]

    def path(u, seen):
        if u == t:
            return []
        for v in range(n):
            if v not in seen and C[u][v] - F[u][v] > 1e-9:
                seen.add(v)
                if (rest := path(v, seen)) is not None:
                    return [(u, v), *rest]
        return None

    while (arcs := path(s, {s})) is not None:
        d = min(C[u][v] - F[u][v] for u, v in arcs)
        for u, v in arcs:
            F[u][v] += d
        for u, v in arcs:
            F[v][u] -= d
    value = sum(F[s])
    F = [[max(x, 0) for x in row] for row in F]
    return value, F


FLOW, HEIGHT = [], []


@right(flow="FLOW", labels="HEIGHT")
def contest_globals_with_a_gap(C, s, t):
    global FLOW, HEIGHT
    n = len(C)
    FLOW = [[0] * 50 for _ in range(50)]
    HEIGHT = [0] * 50
    count = [n] + [0] * (n + 1)

    def sap(u, limit):
        if u == t:
            return limit
        used = 0
        for v in range(n):
            if C[u][v] - FLOW[u][v] > 0 and HEIGHT[u] == HEIGHT[v] + 1:
                d = sap(v, min(limit - used, C[u][v] - FLOW[u][v]))
                FLOW[u][v] += d
                FLOW[v][u] -= d
                used += d
                if used == limit or HEIGHT[s] >= n:
                    return used
        count[HEIGHT[u]] -= 1
        if not count[HEIGHT[u]]:
            HEIGHT[s] = n
        HEIGHT[u] += 1
        count[HEIGHT[u]] += 1
        return used

    total = 0
    while HEIGHT[s] < n:
        total += sap(s, 10**15)
    return total

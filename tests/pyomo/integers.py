"""Solves seeded integer models through Pyomo with Pincer and with HiGHS, and compares their objectives.

    python tests/pyomo/integers.py      needs pyomo and highspy, with pincer on the PATH
"""
import random
import sys

import pyomo.environ as pe

TOLERANCE = 1e-6


def knapsack(m, draw):
    items = range(25)
    m.take = pe.Var(items, domain=pe.Binary)
    m.worth = pe.Objective(expr=sum(draw(10, 99) * m.take[i] for i in items), sense=pe.maximize)
    m.limits = pe.Constraint(range(3), rule=lambda m, _: sum(draw(10, 99) / 10 * m.take[i] for i in items) <= 55.5)


def roster(m, draw):
    days = range(14)
    m.begin = pe.Var(days, domain=pe.NonNegativeIntegers)
    m.cost = pe.Objective(expr=sum(draw(90, 110) * m.begin[d] for d in days))
    m.cover = pe.Constraint(days, rule=lambda m, d: sum(m.begin[(d - k) % 14] for k in range(5)) >= draw(8, 20))


def sites(m, draw):
    places, towns = range(7), range(12)
    m.open = pe.Var(places, domain=pe.Binary)
    m.ship = pe.Var(places, towns, domain=pe.NonNegativeReals)
    m.cost = pe.Objective(expr=sum(draw(200, 400) * m.open[p] + sum(draw(1, 9) * m.ship[p, t] for t in towns) for p in places))
    m.demand = pe.Constraint(towns, rule=lambda m, t: sum(m.ship[p, t] for p in places) == draw(10, 30))
    m.supply = pe.Constraint(places, rule=lambda m, p: sum(m.ship[p, t] for t in towns) <= draw(60, 110) * m.open[p])


def lots(m, draw):
    months = range(12)
    m.setup = pe.Var(months, domain=pe.Binary)
    m.make, m.stock = pe.Var(months, domain=pe.NonNegativeReals), pe.Var(months, domain=pe.NonNegativeReals)
    m.cost = pe.Objective(expr=sum(300 * m.setup[t] + 1.5 * m.stock[t] for t in months))
    m.flow = pe.Constraint(months, rule=lambda m, t: (m.stock[t - 1] if t else 0) + m.make[t] - m.stock[t] == draw(20, 120))
    m.gate = pe.Constraint(months, rule=lambda m, t: m.make[t] <= 2000 * m.setup[t])


def jobs(m, draw):
    tasks = range(6)
    length = [draw(2, 9) for _ in tasks]
    pairs = [(a, b) for a in tasks for b in tasks if a < b]
    m.start = pe.Var(tasks, bounds=lambda m, _: (draw(0, 10), 100))
    m.first = pe.Var(pairs, domain=pe.Binary)
    m.waiting = pe.Objective(expr=sum(draw(1, 5) * m.start[a] for a in tasks))
    m.before = pe.Constraint(pairs, rule=lambda m, a, b: m.start[a] + length[a] <= m.start[b] + 200 * (1 - m.first[a, b]))
    m.after = pe.Constraint(pairs, rule=lambda m, a, b: m.start[b] + length[b] <= m.start[a] + 200 * m.first[a, b])


def change(m, draw):
    coins = [1, 7, 19, 43, 101, 257]
    m.pieces = pe.Var(coins, domain=pe.NonNegativeIntegers)
    m.total = pe.Objective(expr=sum(m.pieces.values()))
    m.exact = pe.Constraint(expr=sum(coin * m.pieces[coin] for coin in coins) == draw(5000, 9000))


def optimum(build, solver, options):
    m = pe.ConcreteModel()
    build(m, random.Random(1).randint)
    pe.assert_optimal_termination(pe.SolverFactory(solver).solve(m, options=options))
    return pe.value(next(m.component_data_objects(pe.Objective)))


def compare(build):
    ours, theirs = optimum(build, "asl:pincer", {"time_limit": 60}), optimum(build, "appsi_highs", {"mip_rel_gap": 0})
    agrees = abs(ours - theirs) <= TOLERANCE * max(1, abs(theirs))
    print(f"{'ok' if agrees else 'DIFFERS':8}{build.__name__:12}{ours:<12g}{theirs:<12g}")
    return agrees


if __name__ == "__main__":
    sys.exit(0 if all([*map(compare, (knapsack, roster, sites, lots, jobs, change))]) else 1)

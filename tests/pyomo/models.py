"""Pyomo models of different kinds, for comparing solvers. Each function in MODELS builds one afresh."""
import math

import pyomo.environ as pe

MODELS = {}


def model(build):
    def fresh():
        m = pe.ConcreteModel()
        m.dual = pe.Suffix(direction=pe.Suffix.IMPORT)
        build(m)
        return m

    MODELS[build.__name__] = fresh
    return build


@model
def diet(m):
    """Linear, with rows of both directions."""
    m.x = pe.Var(["bread", "milk", "beans"], within=pe.NonNegativeReals)
    bread, milk, beans = m.x.values()
    m.cost = pe.Objective(expr=2 * bread + 3.5 * milk + 4 * beans)
    m.protein = pe.Constraint(expr=4 * bread + 8 * milk + 7 * beans >= 40)
    m.energy = pe.Constraint(expr=9 * bread + 6 * milk + 5 * beans >= 60)
    m.fat = pe.Constraint(expr=bread + 5 * milk + beans <= 12)


@model
def disc(m):
    m.x, m.y = pe.Var(), pe.Var()
    m.f = pe.Objective(expr=m.x + m.y)
    m.inside = pe.Constraint(expr=m.x**2 + m.y**2 <= 1)


@model
def utility(m):
    """A maximum, with an equality and an active row of each direction."""
    m.x = pe.Var([1, 2, 3, 4], bounds=(0.01, None), initialize=1)
    m.f = pe.Objective(expr=sum(i * pe.log(m.x[i]) for i in m.x), sense=pe.maximize)
    m.budget = pe.Constraint(expr=sum(m.x.values()) == 10)
    m.floor = pe.Constraint(expr=m.x[1] >= 2)
    m.cap = pe.Constraint(expr=m.x[4] <= 3)


@model
def ranges(m):
    """Ranges that are tight below, tight above, and slack."""
    m.x, m.y, m.z = pe.Var(), pe.Var(), pe.Var()
    m.f = pe.Objective(expr=m.x**2 + m.y**2 + (m.z - 5) ** 2)
    m.low = pe.Constraint(expr=(2, m.x + m.y, 4))
    m.high = pe.Constraint(expr=(-1, m.z + m.x - m.y, 2))
    m.slack = pe.Constraint(expr=(-10, m.x + m.z, 10))


@model
def hs71(m):
    """Problem 71 of Hock and Schittkowski: nonconvex, with a nonlinear equality."""
    m.x = pe.Var([1, 2, 3, 4], bounds=(1, 5), initialize={1: 1, 2: 5, 3: 5, 4: 1})
    a, b, c, d = m.x.values()
    m.f = pe.Objective(expr=a * d * (a + b + c) + c)
    m.product = pe.Constraint(expr=a * b * c * d >= 25)
    m.sphere = pe.Constraint(expr=a**2 + b**2 + c**2 + d**2 == 40)


@model
def rosenbrock(m):
    m.x, m.y = pe.Var(initialize=-1.2), pe.Var(initialize=1)
    m.f = pe.Objective(expr=100 * (m.y - m.x**2) ** 2 + (1 - m.x) ** 2)


@model
def wells(m):
    """The start decides which local minimum is found."""
    m.x, m.y = pe.Var(initialize=1.1), pe.Var(initialize=-1.1)
    m.f = pe.Objective(expr=(m.x**2 - 1) ** 2 + m.x / 4 + (m.y**2 - 1) ** 2 - m.y / 4)


@model
def defined(m):
    """Named expressions, which the file holds as defined variables."""
    m.x, m.y = pe.Var(initialize=0.5), pe.Var(initialize=0.5)
    m.bowl = pe.Expression(expr=(m.x - 1) ** 2 + pe.exp(m.y) + 2 * m.x)
    m.steep = pe.Expression(expr=pe.exp(m.bowl / 4) + m.y)
    m.f = pe.Objective(expr=m.steep + m.bowl + m.y**2 + 7)
    m.reach = pe.Constraint(expr=m.bowl - 3 * m.y - m.x <= 1.5)


@model
def functions(m):
    """Every smooth function that Pyomo can write."""
    names = "sin cos tan asin acos atan sinh cosh tanh asinh atanh exp log log10 sqrt".split()
    m.x = pe.Var(names, bounds=(0.05, 0.95), initialize=0.4)
    m.y = pe.Var(bounds=(1.1, 3), initialize=1.5)
    misfit = sum((getattr(pe, name)(m.x[name]) - getattr(math, name)(0.5)) ** 2 for name in names)
    m.f = pe.Objective(expr=misfit + (pe.acosh(m.y) - 1) ** 2 + 2**m.y / 9 + m.y ** m.x["exp"] / 9 + 1 / m.y)
    m.total = pe.Constraint(expr=sum(m.x.values()) <= 7)


@model
def entropy(m):
    m.p = pe.Var(range(1, 31), bounds=(1e-9, 1), initialize=1 / 30)
    m.f = pe.Objective(expr=-sum(p * pe.log(p) for p in m.p.values()), sense=pe.maximize)
    m.total = pe.Constraint(expr=sum(m.p.values()) == 1)
    m.mean = pe.Constraint(expr=sum(i * m.p[i] for i in m.p) == 12)


@model
def portfolio(m):
    assets = range(6)
    m.w = pe.Var(assets, within=pe.NonNegativeReals)
    risk = sum(0.01 * (1 + i) * (1 + j) * 0.3 ** abs(i - j) * m.w[i] * m.w[j] for i in assets for j in assets)
    m.gain = pe.Objective(expr=sum((0.03 + 0.02 * i) * m.w[i] for i in assets), sense=pe.maximize)
    m.invested = pe.Constraint(expr=sum(m.w.values()) == 1)
    m.risk = pe.Constraint(expr=risk <= 0.04)


@model
def can(m):
    """A geometric program, with a fixed variable."""
    m.r, m.h = pe.Var(bounds=(0.1, 10), initialize=1), pe.Var(bounds=(0.1, 20), initialize=1)
    m.volume = pe.Var(initialize=330)
    m.volume.fix()
    m.area = pe.Objective(expr=2 * math.pi * m.r * (m.r + m.h))
    m.holds = pe.Constraint(expr=math.pi * m.r**2 * m.h >= m.volume)


@model
def control(m):
    """A discretized oscillator, with two kinds of equality taking turns."""
    n, step = 400, 0.01
    m.x, m.v, m.u = pe.Var(range(n + 1)), pe.Var(range(n + 1)), pe.Var(range(n), bounds=(-3, 3))
    m.x[0].fix(1)
    m.v[0].fix(0)
    m.f = pe.Objective(expr=sum(step * (m.x[i + 1] ** 2 + m.u[i] ** 2) for i in range(n)))
    m.motion = pe.ConstraintList()
    for i in range(n):
        m.motion.add(m.x[i + 1] == m.x[i] + step * m.v[i])
        m.motion.add(m.v[i + 1] == m.v[i] + step * (m.u[i] - pe.sin(m.x[i])))


@model
def kink(m):
    """abs, away from its kink at the answer so that a smooth solver can check it."""
    m.x, m.y = pe.Var(initialize=3), pe.Var(initialize=3)
    m.f = pe.Objective(expr=abs(m.x - 1) + (m.x - 4) ** 2 + m.y**2)
    m.line = pe.Constraint(expr=m.x + m.y >= 5)


@model
def infeasible(m):
    m.x, m.y = pe.Var(), pe.Var()
    m.f = pe.Objective(expr=m.x + m.y)
    m.inside = pe.Constraint(expr=m.x**2 + m.y**2 <= 1)
    m.beyond = pe.Constraint(expr=m.x + m.y >= 3)


@model
def unbounded(m):
    m.x, m.y = pe.Var(within=pe.NonNegativeReals), pe.Var(within=pe.NonNegativeReals)
    m.f = pe.Objective(expr=m.x + m.y, sense=pe.maximize)
    m.gap = pe.Constraint(expr=m.x - m.y <= 1)

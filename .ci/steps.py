#!/usr/bin/env python3
"""Checks the traced steps on the corpus's `hs` models, with a reader and a differentiator that share nothing with Pincer.

Each step's point must be stationary for F(C, x) = f + C max(g + s, 0)^2 within the bounds and equalities: under both searches
with a given shift, and by default, where rows are scaled or taken as bounds and the early steps are solved roughly. Where a
constraint is active, bisection must have steps on both sides of it.
"""

from __future__ import annotations

import json
import math
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

SHARED = Path(__file__).resolve().parents[2] / "shared"
sys.path.insert(0, str(SHARED / "bench"))
from model import FLOATS, read  # noqa: E402

RUNS = {"default": "", "multiplier": "--shift 0.01 --search multiplier", "bisection": "--shift 0.01 --search bisection"}
INEQUALITY = re.compile(r"^(\w+): .*[<>]=", re.MULTILINE)
ALLOWED = 1e-4  # of the size of F and its slopes
ROUGH_STEPS, ROUGHLY_ALLOWED = 4, 1e-2


class Dual:
    """A value with its gradient, by variable name."""

    def __init__(self, value: float, slopes: dict[str, float] | None = None) -> None:
        self.value, self.slopes = value, slopes or {}

    @staticmethod
    def of(item: Any) -> Dual:
        return item if isinstance(item, Dual) else Dual(float(item))

    def chain(self, value: float, own: float, other: Dual | None = None, theirs: float = 0) -> Dual:
        slopes = {name: own * slope for name, slope in self.slopes.items()}
        for name, slope in (other.slopes if other else {}).items():
            slopes[name] = slopes.get(name, 0) + theirs * slope
        return Dual(value, slopes)

    def __add__(self, other: Any) -> Dual:
        return self.chain(self.value + (other := Dual.of(other)).value, 1, other, 1)

    def __mul__(self, other: Any) -> Dual:
        return self.chain(self.value * (other := Dual.of(other)).value, other.value, other, self.value)

    def __pow__(self, other: Any) -> Dual:
        other = Dual.of(other)
        value = self.value**other.value
        by_exponent = value * math.log(self.value) if other.slopes else 0
        return self.chain(value, other.value * self.value ** (other.value - 1), other, by_exponent)

    def __neg__(self) -> Dual:
        return self * -1

    def __sub__(self, other: Any) -> Dual:
        return self + -other

    def __rsub__(self, other: Any) -> Dual:
        return -self + other

    def __truediv__(self, other: Any) -> Dual:
        return self * other**-1

    def __rtruediv__(self, other: Any) -> Dual:
        return self**-1 * other

    def __rpow__(self, other: Any) -> Dual:
        return Dual.of(other) ** self

    def __lt__(self, other: Any) -> bool:
        return self.value < Dual.of(other).value

    def __gt__(self, other: Any) -> bool:
        return self.value > Dual.of(other).value

    __radd__, __rmul__ = __add__, __mul__


def lifted(function: Callable[[float], float]) -> Callable[[Any], Any]:
    """A function of one argument on duals, its slope by central differences."""

    def apply(x: Any) -> Any:
        if not isinstance(x, Dual):
            return function(x)
        step = 1e-6 * abs(x.value) or 1e-6
        return x.chain(function(x.value), (function(x.value + step) - function(x.value - step)) / (2 * step))

    return apply


DUALS = FLOATS | {name: lifted(FLOATS[name]) for name in "sqrt exp log sin cos tan asin acos atan abs".split()}


def dot(left: list[float], right: list[float]) -> float:
    return math.fsum(a * b for a, b in zip(left, right))


def fit(columns: list[list[float]], target: list[float]) -> list[float]:
    """Least-squares weights, by Gram-Schmidt; a dependent column gets 0."""
    basis: list[tuple[list[float], list[float]]] = []
    weights = [0.0] * len(columns)
    for index, column in enumerate(columns):
        mix, size = [float(k == index) for k in range(len(columns))], math.hypot(*column)
        for unit, recipe in basis * 2:
            share = dot(unit, column)
            column, mix = [c - share * u for c, u in zip(column, unit)], [m - share * r for m, r in zip(mix, recipe)]
        if (length := math.hypot(*column)) > 1e-17 * size:
            basis.append(([c / length for c in column], [m / length for m in mix]))
            share = dot(basis[-1][0], target)
            weights = [w + share * m for w, m in zip(weights, basis[-1][1])]
    return weights


def least_residual(columns: list[list[float]], target: list[float]) -> float:
    """The least |sum of w * column - target| over w >= 0, by Lawson and Hanson's method."""
    weights: dict[int, float] = {}
    refused: set[int] = set()
    for _ in range(10 * len(columns) + 1):
        rest = [t - math.fsum(w * columns[k][row] for k, w in weights.items()) for row, t in enumerate(target)]
        tried = {*weights, *refused}
        gains = {k: dot(c, rest) / math.hypot(*c) for k, c in enumerate(columns) if k not in tried and any(c)}
        if max(gains.values(), default=0) <= 0:
            break
        weights[entering := max(gains, key=gains.__getitem__)] = 0.0
        while weights:
            wanted = dict(zip(weights, fit([columns[k] for k in weights], target)))
            limits = {k: w / (w - wanted[k]) if w else 0.0 for k, w in weights.items() if wanted[k] <= 0}
            step = min(limits.values(), default=1.0)
            weights = {k: w + step * (wanted[k] - w) for k, w in weights.items() if limits.get(k) != step}
            if not limits:
                break
        refused = set() if entering in weights else refused | {entering}
    return math.hypot(*rest)


def penalty_scales(path: Path, answer: dict[str, Any]) -> list[float]:
    """Each inequality's factor in g; 0 for one that is kept as a bound."""
    labels = set(INEQUALITY.findall(path.read_text()))
    return [row["penaltyScale"] for row in answer["constraints"] if re.match(r"\w+", row["name"])[0] in labels]


def error_of(path: Path, step: dict[str, Any], scales: list[float]) -> float:
    """How far the step is from the first-order conditions of F, or from the values that it reports, relatively."""
    point, coefficient, shift = step["variables"], step["coefficient"], step["shift"]
    model = read(path, lambda name: Dual(point[name], {name: 1.0}), DUALS)
    objective, scaled = Dual.of(model.objective) * model.sign, list(zip(model.inequalities, scales, strict=True))
    rows = [Dual.of(row) * scale for row, scale in scaled if scale]
    excess = max([0, *(row.value + shift for row in rows)])
    penalized = objective.value + coefficient * excess**2
    total = 2 * coefficient * excess

    # Each column: a gradient times the variables' sizes, the gap that its multiplier must not span, its part in t.
    def column(formula: Dual, gap: float = 0, penalty: bool = False) -> list[float]:
        slopes = [formula.slopes.get(name, 0) * max(1, abs(point[name])) for name in model.names]
        return [*slopes, gap, penalty * min(excess + shift, 1)]

    columns = [column(row, excess - shift - row.value, True) for row in rows]
    columns += [column(Dual.of(row), abs(Dual.of(row).value)) for row, scale in scaled if not scale]
    columns += [column(Dual.of(row) * sign) for row in model.equalities for sign in (1, -1)]
    for name, bounds in zip(model.names, model.bounds):
        sides = [(side, bound) for side, bound in zip((-1, 1), bounds) if math.isfinite(bound)]
        columns += [column(Dual(0, {name: side}), abs(point[name] - bound)) for side, bound in sides]
    target = [-slope for slope in column(objective)[:-1]] + [total * min(excess + shift, 1)]
    size = 1 + abs(penalized) + math.hypot(*target)
    residual = max([0.0, *(abs(Dual.of(row).value) for row in model.equalities)])
    return max(least_residual(columns, target) / size, abs(model.sign * step["penalized"] - penalized) / size, residual)


def faults(path: Path, answer: dict[str, Any], search: str) -> list[str]:
    steps, found = answer["steps"], []
    for number, step in enumerate(steps, 1):
        may_be_rough = search == "default" and number <= ROUGH_STEPS and number < len(steps)
        if (error := error_of(path, step, penalty_scales(path, answer))) > (ROUGHLY_ALLOWED if may_be_rough else ALLOWED):
            found.append(f"step {number} of {len(steps)} is off by {error:.1e}")
    if search == "bisection" and answer["status"] == "optimal" and len({step["feasible"] for step in steps}) < 2:
        # A constraint is active where the penalty's slope is worth more than the tolerance, and can be met with room.
        worth = (shift := steps[-1]["shift"]) * 2 * steps[-1]["coefficient"] * (steps[-1]["constraint"] + shift)
        if answer["violation"] == 0 and worth > 1e-7 * max(1, abs(answer["objective"])):
            found.append("every step is on one side")
    return [f"{path.stem}, {search}: {fault}" for fault in found]


def main() -> int:
    paths = [path for path in sorted((SHARED / "corpus" / "hs").glob("*.opt")) if INEQUALITY.search(path.read_text())]
    found = []
    for search, flags in RUNS.items():
        command = ["artifacts/pincer/pincer", "solve", "--json", "--trace", "--time-limit", "10", *flags.split()]
        answers = [json.loads(line) for line in subprocess.run([*command, *paths], stdout=subprocess.PIPE).stdout.splitlines()]
        found += [fault for path, answer in zip(paths, answers, strict=True) for fault in faults(path, answer, search)]
        sides = sum(len({step["feasible"] for step in answer["steps"]}) == 2 for answer in answers)
        optimal = sum(answer["status"] == "optimal" for answer in answers)
        steps = sum(len(answer["steps"]) for answer in answers)
        print(f"{search}: {steps} steps on {len(paths)} models, {optimal} optimal, {sides} with steps on both sides")
    print(*found, sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

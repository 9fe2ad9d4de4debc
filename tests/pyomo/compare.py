"""Solves each model of models.py through Pyomo with Pincer and with Ipopt, and compares what comes back.

    python tests/pyomo/compare.py [MODEL...]             needs pyomo, with pincer and ipopt on the PATH
    python tests/pyomo/compare.py --write DIR MODEL...   only writes the .nl, .row and .col files
"""
import argparse
import pathlib
import sys

import pyomo.environ as pe
from models import MODELS

TOLERANCES = {"objective": 1e-6, "values": 1e-4, "duals": 1e-4, "bounds": 1e-4}


def solve(name, solver, options):
    m = MODELS[name]()
    m.ipopt_zL_out = pe.Suffix(direction=pe.Suffix.IMPORT)
    m.ipopt_zU_out = pe.Suffix(direction=pe.Suffix.IMPORT)
    result = pe.SolverFactory(solver).solve(m, options=options, load_solutions=False)
    ending = result.solver.termination_condition
    if ending != pe.TerminationCondition.optimal:
        return ending, None
    m.solutions.load_from(result)
    return ending, {
        "objective": [pe.value(objective) for objective in m.component_data_objects(pe.Objective)],
        "values": [variable.value for variable in m.component_data_objects(pe.Var)],
        "duals": [m.dual[constraint] for constraint in m.component_data_objects(pe.Constraint)],
        "bounds": [side.get(v, 0) for v in m.component_data_objects(pe.Var) for side in (m.ipopt_zL_out, m.ipopt_zU_out)],
    }


def difference(ours, theirs):
    """The largest difference, relative for numbers above 1."""
    return max((abs(a - b) / max(1, abs(b)) for a, b in zip(ours, theirs, strict=True)), default=0)


def compare(name):
    ending, ours = solve(name, "asl:pincer", {"time_limit": 60})
    expected, theirs = solve(name, "ipopt", {"tol": 1e-10})
    gaps = {kind: difference(ours[kind], theirs[kind]) for kind in TOLERANCES} if ours and theirs else {}
    agrees = ending == expected and all(gap <= TOLERANCES[kind] for kind, gap in gaps.items())
    details = "  ".join(f"{kind} {gap:.0e}" for kind, gap in gaps.items())
    print(f"{'ok' if agrees else 'DIFFERS':8}{name:12}{ending!s:12}{expected!s:12}{details}")
    return agrees


def stalled_point_is_loaded():
    """No bracket closes to 1e-300, so this stalls; Pyomo must take the point, and not as an optimum."""
    m = MODELS["hs71"]()
    result = pe.SolverFactory("asl:pincer").solve(m, options={"tolerance": 1e-300})
    objective = pe.value(next(m.component_data_objects(pe.Objective)))
    agrees = "stalled" in result.solver.message and not pe.check_optimal_termination(result) and abs(objective - 17.014017) < 1e-4
    print(f"{'ok' if agrees else 'DIFFERS':8}{'stalled':12}{result.solver.termination_condition!s:24}objective {objective}")
    return agrees


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--write", type=pathlib.Path, metavar="DIR")
    parser.add_argument("models", nargs="*", default=list(MODELS))
    arguments = parser.parse_args()
    if arguments.write:
        for name in arguments.models:
            MODELS[name]().write(str(arguments.write / f"{name}.nl"), io_options={"symbolic_solver_labels": True})
        return 0
    print(f"{'':8}{'model':12}{'Pincer':12}{'Ipopt':12}largest differences")
    return 0 if all([*map(compare, arguments.models), stalled_point_is_loaded()]) else 1


if __name__ == "__main__":
    sys.exit(main())

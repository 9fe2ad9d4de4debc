#!/usr/bin/env python3
"""Scores the published tool on the corpus, and fails on a false claim or on a count below its floor."""

from __future__ import annotations

import csv
import json
import subprocess
import sys
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"
LOCAL_SCOPE = "--scope local"

# Searches end by their nodes, so that a slow machine gets the same counts.
SEARCH = "--scope global --threads 1 --node-limit"
SEARCH_GAP, SEARCH_SECONDS = "1e-4", "600"
ALGORITHM_1 = "--algorithm 1 --tolerance 1e-6 --stages 5"
LEAST_EXACT_SHARE = 0.97

# The sets of small inputs with known answers, all of which must pass.
CASES = ["data", "claims", "digits", "nist", "fits", "language", "integers", "textbook"]

# Those that must pass by the local solve alone.
LOCAL = ["claims", "digits", "nist"]

# The set, the flags of `pincer solve`, and the least of each count.
FLOORS: list[tuple[str, str, dict[str, int]]] = [
    ("hs", "", {"solved": 120, "rigorous": 85}),
    ("hs", LOCAL_SCOPE, {"solved": 114, "certain": 33, "proved": 26}),
    ("hs", "--search bisection", {"solved": 95}),
    ("hs", "--minimizer subgradient", {"solved": 85}),
    ("hs", "--starts 16", {"solved": 120}),
    ("hs", ALGORITHM_1, {"solved": 30}),
    ("nonsmooth", "", {"solved": 20, "certain": 16, "proved": 11}),
    ("nonsmooth", "--minimizer subgradient", {"solved": 18}),
    ("traps", "", {"solved": 32}),
    ("impostors", "", {}),
    ("cute", "", {"solved": 218}),
    ("cute", LOCAL_SCOPE, {"solved": 207, "certain": 60}),
    ("cute", "--starts 16", {"solved": 220}),
    ("large", "", {"solved": 8, "certain": 7}),
    ("netlib", "", {"solved": 38, "rigorous": 34}),
    ("search-traps", "--node-limit 20000", {"solved": 23}),
    ("miplib", f"{SEARCH} 500", {"rigorous": 15}),
    ("global", f"{SEARCH} 500", {"found": 60, "rigorous": 54}),
    ("minlp", f"{SEARCH} 500", {"found": 62, "rigorous": 58}),
]


def last_line(*command: str | Path) -> tuple[str, dict[str, int]]:
    """A script's output, and the tally that ends it."""
    done = subprocess.run([sys.executable, *command], capture_output=True, text=True)
    if not done.stdout.endswith("}\n"):
        sys.exit(done.stdout + done.stderr)
    return done.stdout, json.loads(done.stdout.splitlines()[-1])


def models_with(name: str, column: str) -> list[str]:
    with (SHARED / "corpus" / name / "expected.tsv").open() as table:
        return [row["name"] for row in csv.DictReader(table, delimiter="\t") if row[column] == "yes"]


def faults(name: str, flags: str, floors: dict[str, int]) -> list[str]:
    only = ["--only", *models_with(name, "convex")] if flags == ALGORITHM_1 else []
    if flags.startswith(SEARCH):
        # The models that no peer closes would take most of the time.
        only = ["--gap", SEARCH_GAP, "--limit", SEARCH_SECONDS, "--only", *models_with(name, "scip")]
    output, tally = last_line(SHARED / "bench" / "score.py", name, *only, "--", *flags.split())
    print(f"{name} {flags}: {tally}", flush=True)
    found = [line for line in output.splitlines() if "FALSE" in line]
    found += [f"{count} is {tally[count]}, below {least}" for count, least in floors.items() if tally[count] < least]
    if name in ("hs", "cute") and flags in ("", LOCAL_SCOPE) and tally["exact"] < LEAST_EXACT_SHARE * tally["solved"]:
        found.append(f"only {tally['exact']} of {tally['solved']} are exactly feasible")
    return [f"{name} {flags}: {fault}" for fault in found]


def main() -> int:
    found = [fault for row in FLOORS for fault in faults(*row)]
    output, tally = last_line(SHARED / "bench" / "typed.py")
    print(f"typed: {tally}")
    found += output.splitlines()[:-1]
    for name in CASES:
        output, tally = last_line(SHARED / "bench" / "cases.py", name, *(["--", "--scope", "local"] if name in LOCAL else []))
        print(f"cases {name}: {tally}")
        found += output.splitlines()[:-1]
    print(*found, sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

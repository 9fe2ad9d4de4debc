#!/usr/bin/env python3
"""Reproduces docs/performance.md on the models in tests/corpus. Run it from the root, on Linux, on a quiet machine.

    python tests/bench/figures.py            # everything; the races need a Python with casadi and scipy
    python tests/bench/figures.py growth     # or one part: race, threads, growth, start
"""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

TESTS = Path(__file__).resolve().parent.parent
LARGE = sorted((TESTS / "corpus" / "large").glob("*.opt"))
GROWING = ("disc-chain", "entropy", "pendulum", "total-variation")


def solve(path: Path, repeats: int, *flags: str) -> tuple[float, float]:
    """The least seconds to load and solve a model in one process, and that process's peak memory in MB."""
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(["artifacts/pincer/pincer", "solve", "--json", *flags, *[path] * repeats], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{path.stem} was not solved")
        output.seek(0)

        # Only the end of each line is read, since a child's peak counts what this process held when it began.
        times = [json.loads(re.search(rb'"seconds": ?({.*?})', line[line.rindex(b'"seconds"') :])[1]) for line in output]
    return min(sum(each.values()) for each in times), usage.ru_maxrss / 1024


def race() -> None:
    for name in ("nonsmooth", "large"):
        command = [sys.executable, TESTS / "bench" / "score.py", name, "--peers", "--", "--threads", "1"]
        subprocess.run(command, env=os.environ | {"OMP_NUM_THREADS": "1"}, check=True)


def threads() -> None:
    for path in LARGE:
        one, two = (solve(path, 4, "--threads", count)[0] for count in "12")
        print(f"{path.stem}: {one:.3f} s on one thread, {one / two:.2f} times as fast on two; {solve(path, 1)[1]:.0f} MB")


def growth() -> None:
    for path in (path for path in LARGE if path.stem in GROWING):
        size = int(re.search(r"param n = (\d+)", path.read_text())[1])
        flags = [("--threads", "1", "--set", f"n={n}") for n in (size // 10, size)]
        small, large = (solve(path, 4, *each)[0] for each in flags)
        lean, full = (solve(path, 1, *each)[1] for each in flags)
        print(f"{path.stem}: from n/10 to n, {large / small:.1f} times the time and {full / lean:.1f} times the memory")


def start() -> None:
    subprocess.run([sys.executable, TESTS / "cold-start.py"], check=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (race, threads, growth, start)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    subprocess.run(["./build.sh", "publish"], stdout=subprocess.DEVNULL, check=True)
    for name in sys.argv[1:] or parts:
        print(f"\n== {name}", flush=True)
        parts[name]()

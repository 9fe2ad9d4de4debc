#!/usr/bin/env python3
"""Reproduces docs/performance.md on the models in tests/corpus. Run it from the root, on Linux, on a quiet machine.

    python tests/bench/figures.py            # everything; the races need a Python with casadi and scipy
    python tests/bench/figures.py growth     # or one part: race, threads, growth, start
"""

from __future__ import annotations

import json
import os
import re
import statistics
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


def time_ratio(path: Path, flags: tuple[str, ...], other: tuple[str, ...]) -> float:
    """The median of seven rounds. The two take turns, so that other work on the machine slows them alike."""
    return statistics.median(solve(path, 3, *flags)[0] / solve(path, 3, *other)[0] for _ in range(7))


def race() -> None:
    for name in ("nonsmooth", "large"):
        command = [sys.executable, TESTS / "bench" / "score.py", name, "--peers", "--", "--threads", "1", "--scope", "local"]
        subprocess.run(command, env=os.environ | {"OMP_NUM_THREADS": "1"}, check=True)


def threads() -> None:
    for path in LARGE:
        gain = time_ratio(path, ("--threads", "1"), ("--threads", "2"))
        print(f"{path.stem}: {gain:.2f} times as fast on two threads; {solve(path, 1)[1]:.0f} MB")


def growth() -> None:
    for path in (path for path in LARGE if path.stem in GROWING):
        size = int(re.search(r"param n = (\d+)", path.read_text())[1])
        flags = [("--threads", "1", "--set", f"n={n}") for n in (size // 10, size)]
        slower = time_ratio(path, flags[1], flags[0])
        lean, full = (solve(path, 1, *each)[1] for each in flags)
        print(f"{path.stem}: from n/10 to n, {slower:.1f} times the time and {full / lean:.1f} times the memory")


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

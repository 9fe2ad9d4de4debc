#!/usr/bin/env python3
"""Times searches on one thread and on two, and fails if their answers differ. Run it from the root, after `./build.sh publish`.

    python3 tests/bench/two_threads.py FILE...

It counts the models that one thread closes, to a gap of 1e-4, in more than a second and within the limit.
"""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
from pathlib import Path

SHORTEST_SECONDS, LIMIT_SECONDS = 1, 10
ROUNDS = 2


def search(path: str, threads: int) -> tuple[float, dict[str, object]]:
    """The seconds of one search, and its answer without them."""
    flags = ["--scope", "global", "--gap", "1e-4", "--time-limit", str(LIMIT_SECONDS), "--threads", str(threads)]
    answer = json.loads(subprocess.run(["artifacts/pincer/pincer", "solve", "--json", *flags, path], capture_output=True).stdout)
    return answer.pop("seconds")["solve"], answer


def gain(path: str) -> float | None:
    """The best time on one thread over the best on two; None for a search that is too short or does not close."""
    seconds, expected = search(path, 1)
    if expected["status"] != "optimal" or seconds <= SHORTEST_SECONDS:
        return None
    best = {1: seconds, 2: float("inf")}
    for threads in [2] + [1, 2] * (ROUNDS - 1):
        seconds, answer = search(path, threads)
        if answer["status"] != "limit" and answer != expected:
            sys.exit(f"{path}: the answer on {threads} threads differs")
        best[threads] = min(best[threads], seconds)
    print(f"{Path(path).stem}: {best[1]:.2f} s on one thread, {best[1] / best[2]:.2f} times as fast on two", flush=True)
    return best[1] / best[2]


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    gains = [each for each in map(gain, sys.argv[1:]) if each is not None]
    if not gains:
        sys.exit("no search took long enough")
    print(f"{len(gains)} searches: geometric mean {statistics.geometric_mean(gains):.2f}, least {min(gains):.2f}")

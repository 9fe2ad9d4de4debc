"""What the checks in this folder share."""
import pathlib
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent

# Minimize x + y on the unit disc.
DISC = "minimize x + y; x^2 + y^2 <= 1"
DISC_MINIMUM = -(2**0.5)


def run(*command, folder=ROOT):
    """Returns a command's output, and ends the check if the command fails."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", timeout=900)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}{done.stderr}FAILED with exit code {done.returncode}: {' '.join(words)}")
    return done.stdout


def build(project, folder=ROOT):
    """Without the analyzers, which run when the solution is built."""
    run("dotnet", "build", project, "--configuration", "Release", "--verbosity", "quiet", "-p:RunAnalyzers=false", folder=folder)


def check(holds, claim, evidence=""):
    if not holds:
        sys.exit(f"{evidence}\nFAILED: {claim}")
    print(f"ok: {claim}", flush=True)

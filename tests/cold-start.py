"""Times a cold `pincer solve` of a two-variable file against an empty ready-to-run .NET program.

    python3 tests/cold-start.py [RUNS]

It times the native build too, if `./build.sh native` has left one.
"""
import pathlib
import statistics
import subprocess
import sys
import time

ROOT = pathlib.Path(__file__).resolve().parent.parent
FOLDER = ROOT / "artifacts" / "cold-start"

EMPTY_PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <PublishReadyToRun>true</PublishReadyToRun>
  </PropertyGroup>
</Project>
"""


def empty_program():
    program = FOLDER / "out" / "Empty"
    if not program.exists():
        (FOLDER / "Empty.csproj").write_text(EMPTY_PROJECT)
        (FOLDER / "Program.cs").write_text("return;\n")
        subprocess.run("dotnet publish --use-current-runtime --no-self-contained -v quiet -o out".split(), cwd=FOLDER, check=True)
    return program


def milliseconds(command):
    began = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return 1000 * (time.perf_counter() - began)


def main():
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 30
    FOLDER.mkdir(parents=True, exist_ok=True)
    subprocess.run([ROOT / "build.sh", "publish"], stdout=subprocess.DEVNULL, check=True)
    model = FOLDER / "disc.opt"
    model.write_text("minimize (x - 2)^2 + (y - 1)^2\nx^2 + y^2 <= 1\n")
    commands = {"empty program": [empty_program()], "ready to run": [ROOT / "artifacts/pincer/pincer", "solve", model]}
    if (native := ROOT / "artifacts/native/pincer").exists():
        commands["native"] = [native, "solve", model]

    # The programs take turns, so that other work on the machine slows them alike.
    rounds = [[milliseconds(command) for command in commands.values()] for _ in range(runs)]
    times = dict(zip(commands, zip(*rounds)))
    baseline = statistics.median(times["empty program"])
    print(f"{'':15}{'best, ms':>10}{'median, ms':>12}{'ratio':>8}")
    for name, samples in times.items():
        print(f"{name:15}{min(samples):10.1f}{statistics.median(samples):12.1f}{statistics.median(samples) / baseline:8.2f}")


if __name__ == "__main__":
    main()

"""Builds both packages, and uses each as a stranger would: outside the checkout, from the package alone."""
import json
import pathlib
import shutil
import tempfile
import zipfile
from xml.sax.saxutils import quoteattr

from support import DISC, DISC_MINIMUM, ROOT, build, check, run

PACKAGES = ROOT / "artifacts" / "packages"
RELEASED = ROOT / "tests" / "released"


def check_contents(pattern, *names):
    (package,) = PACKAGES.glob(pattern)
    held = zipfile.ZipFile(package).namelist()
    check(set(names) <= set(held), f"{package.name} holds {', '.join(names)}", "\n".join(held))


def confine_restores(folder):
    """Restores see the new packages and those that the build restored, and leave nothing in the user's cache."""
    cache = run("dotnet", "nuget", "locals", "global-packages", "--list").split(": ", 1)[1].strip()
    (folder / "nuget.config").write_text(f"""<configuration>
  <config><add key="globalPackagesFolder" value="cache" /></config>
  <packageSources>
    <clear />
    <add key="built" value={quoteattr(str(PACKAGES))} />
    <add key="restored" value={quoteattr(cache)} />
  </packageSources>
  <packageSourceMapping>
    <packageSource key="built"><package pattern="Pincer*" /></packageSource>
    <packageSource key="restored"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
""")


def check_tool(folder):
    run("dotnet", "tool", "install", "Pincer.Cli", "--tool-path", "tools", folder=folder)
    pincer = folder / "tools" / "pincer"
    answer = json.loads(run(pincer, "solve", "-e", DISC, "--json", folder=folder))
    check(abs(answer["objective"] - DISC_MINIMUM) < 1e-6, "the installed tool finds a known minimum", answer)

    shutil.copytree(ROOT / "examples", folder / "examples", ignore=shutil.ignore_patterns("*App", "WebService"))
    answer = json.loads(run(pincer, "solve", "examples/portfolio.opt", "--json", folder=folder))
    check(answer["status"] == "optimal", "the installed tool solves an example with CSV data", answer)

    shutil.copy(ROOT / "tests/Pincer.Tests/Formats/NlFiles/disc.nl", folder)
    run(pincer, "disc.nl", "-AMPL", folder=folder)
    written = (folder / "disc.sol").read_text()
    check(written.endswith("objno 0 0\n"), "the installed tool answers a .nl file", written)


def check_library(folder):
    run("dotnet", "new", "console", "--name", "Newcomer", "--no-restore", "--no-update-check", folder=folder)
    project = folder / "Newcomer"
    run("dotnet", "add", "package", "Pincer", folder=project)
    (project / "Program.cs").write_text(f"""double minimum = Pincer.Problem.Parse("{DISC}").Solve().Objective;
Console.WriteLine(FormattableString.Invariant($"{{minimum}}"));
""")
    build(project, folder)
    printed = run("dotnet", "run", "--configuration", "Release", "--no-build", folder=project)
    check(abs(float(printed) - DISC_MINIMUM) < 1e-6, "a new console project finds it through the package", printed)


def check_released_program(folder):
    """Packing has compared the two surfaces. New overloads can still make an old call ambiguous, which only a compiler sees."""
    project = folder / "Newcomer"
    shutil.copy(RELEASED / "Program.cs", project)
    build(project, folder)
    printed = run("dotnet", "run", "--configuration", "Release", "--no-build", folder=project)
    expected = (RELEASED / "printed.txt").read_text(encoding="utf-8")
    check(printed == expected, "a program that was written for the release compiles, and prints what it did", printed)


run(ROOT / "build.sh", "pack")
check_contents("Pincer.[0-9]*.nupkg", "README.md", "lib/net10.0/Pincer.dll", "lib/net10.0/Pincer.xml")
check_contents("Pincer.[0-9]*.snupkg", "lib/net10.0/Pincer.pdb")
check_contents("Pincer.Cli.[0-9]*.nupkg", "README.md", "THIRD-PARTY-NOTICES.md")
with tempfile.TemporaryDirectory() as outside:
    confine_restores(pathlib.Path(outside))
    check_tool(pathlib.Path(outside))
    check_library(pathlib.Path(outside))
    check_released_program(pathlib.Path(outside))

"""Makes a commit the release that later ones must stay compatible with: `python3 tests/released/baseline.py COMMIT`.

It rewrites surface.nupkg, which holds that commit's reference assembly for package validation, and printed.txt, which is what
Program.cs prints on it. Both are checked in, so that a shallow clone needs neither the history nor a package feed.
"""
import pathlib
import shutil
import subprocess
import sys
import tempfile
import zipfile

HERE = pathlib.Path(__file__).resolve().parent

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><OutputType>Exe</OutputType><TreatWarningsAsErrors>false</TreatWarningsAsErrors></PropertyGroup>
  <ItemGroup><ProjectReference Include="../src/Pincer/Pincer.csproj" /></ItemGroup>
</Project>
"""

MANIFEST = """<?xml version="1.0" encoding="utf-8"?>
<package xmlns="http://schemas.microsoft.com/packaging/2013/05/nuspec.xsd">
  <metadata>
    <id>Pincer</id>
    <version>0.0.0</version>
    <authors>The Pincer developers</authors>
    <description>The public surface of commit {commit}, without its code.</description>
  </metadata>
</package>
"""


def run(*command, folder):
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout


(commit,) = sys.argv[1:]
with tempfile.TemporaryDirectory() as outside:
    tree = pathlib.Path(outside)
    run("git", "archive", "--output", tree / "release.zip", commit, folder=HERE.parent.parent)
    shutil.unpack_archive(tree / "release.zip", tree)
    program = tree / "program"
    program.mkdir()
    (program / "Program.csproj").write_text(PROJECT)
    shutil.copy(HERE / "Program.cs", program)
    run("dotnet", "build", "--configuration", "Release", "-p:RunAnalyzers=false", folder=program)
    (HERE / "printed.txt").write_bytes(run("dotnet", "bin/Release/net10.0/Program.dll", folder=program))
    with zipfile.ZipFile(HERE / "surface.nupkg", "w", zipfile.ZIP_DEFLATED) as package:
        package.writestr("Pincer.nuspec", MANIFEST.format(commit=commit))
        package.write(tree / "src/Pincer/obj/Release/net10.0/ref/Pincer.dll", "lib/net10.0/Pincer.dll")

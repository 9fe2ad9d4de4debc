"""Compiles and runs each csharp block of the READMEs and docs/, by itself and from the root of the checkout.

A comment `// prints TEXT` promises that the block prints TEXT as a line.
"""
import pathlib
import re
import tempfile
from xml.sax.saxutils import quoteattr

from support import ROOT, build, check, run

PAGES = [*ROOT.glob("README.md"), *ROOT.glob("src/*/README.md"), *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(?:csharp|cs|c#)\n(.*?)^```", re.MULTILINE | re.DOTALL)
DIRECTIVE = re.compile(r"^using (?:static )?[\w.]+;", re.MULTILINE)

PROJECT = f"""<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <Nullable>enable</Nullable>
    <ImplicitUsings>enable</ImplicitUsings>
    <InvariantGlobalization>true</InvariantGlobalization>
  </PropertyGroup>
  <ItemGroup>
    <ProjectReference Include={quoteattr(str(ROOT / "src/Pincer/Pincer.csproj"))} />
    <Using Include="Pincer" />
  </ItemGroup>
</Project>
"""


def blocks():
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for block in BLOCK.finditer(text):
            yield page.relative_to(ROOT).as_posix(), text.count("\n", 0, block.start(1)) + 1, block[1]


def as_class(number, page, line, code):
    """The compiler's errors point at the page."""
    directives = "\n".join(DIRECTIVE.findall(code))
    body = DIRECTIVE.sub("", code)
    opening = f"static class Block{number} {{ public static async Task Run() {{"
    return f'{directives}\n{opening}\n#line {line} "{ROOT / page}"\n{body}}} }}\n'


found = list(blocks())
check(found, "the docs have C# to compile")
with tempfile.TemporaryDirectory() as outside:
    folder = pathlib.Path(outside)
    (folder / "Snippets.csproj").write_text(PROJECT)
    for number, block in enumerate(found):
        (folder / f"Block{number}.cs").write_text(as_class(number, *block), encoding="utf-8")
    runs = ", ".join(f"Block{number}.Run" for number in range(len(found)))
    (folder / "Program.cs").write_text(f"await new Func<Task>[] {{ {runs} }}[int.Parse(args[0])]();\n")
    build(folder)
    for number, (page, line, code) in enumerate(found):
        printed = run("dotnet", folder / "bin/Release/net10.0/Snippets.dll", number)
        missing = [promise for promise in re.findall(r"// prints (.*)", code) if promise not in printed.splitlines()]
        check(not missing, f"the C# at {page}:{line} runs as it says", f"{printed}lacks {missing}")

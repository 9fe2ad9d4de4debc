"""Builds and runs the console examples and the web service."""
import json
import re
import subprocess
import sys
import urllib.error
import urllib.request

from support import DISC, DISC_MINIMUM, ROOT, build, check, run

# A market split: five equations in forty binary variables, which no bound helps to prune.
ENDLESS = """param a[i in 1..5, j in 1..40] = mod(floor(1e4*abs(sin(40i + j))), 100); var x[1..40] binary
sum(a[i,j]*x[j] for j in 1..40) == floor(sum(a[i,j] for j in 1..40)/2) for i in 1..5"""


def built(name):
    build(f"examples/{name}")
    return ROOT / "examples" / name / "bin/Release/net10.0" / f"{name}.dll"


def post(address, text):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(f"{address}/solve", text.encode(), timeout=60) as response:
            return response.status, json.load(response)
    except urllib.error.HTTPError as refusal:
        return refusal.code, json.load(refusal)


def address_of(service):
    for line in service.stdout:
        if listening := re.search(r"Now listening on: (\S+)", line):
            return listening[1]
    sys.exit("FAILED: the service ended before it listened")


def check_service(address):
    check(address.startswith("http://127.0.0.1:"), "the service listens on loopback", address)
    code, answer = post(address, DISC)
    check(code == 200 and abs(answer["objective"] - DISC_MINIMUM) < 1e-6, "it finds a known minimum", answer)
    code, answer = post(address, "minimize x^2\nx >= 1 +")
    check(code == 400 and answer["errors"][0]["line"] == 2, "it names the line of a slip", answer)
    code, answer = post(address, "var x[1..2000]; minimize sum(x)")
    check(code == 400 and "limit" in answer["errors"][0]["message"], "it refuses a model past its limits", answer)
    code, answer = post(address, 'param c = csv("prices.csv", "price"); minimize (x - c[1])^2')
    check(code == 400, "it opens no file", answer)
    code, answer = post(address, ENDLESS)
    check(code == 200 and answer["status"] == "limit", "it ends a search that would take years", answer)
    code, answer = post(address, "#" * 70_000)
    check(code == 413, "it refuses a long text", answer)


# Five tables fill the saw and leave an hour of paint for a shelf; 1.25 v^2 + 2500/v is least at v = 10; and the towns at (6, 0)
# and (0, 8) are the ends of a diameter.
printed = run("dotnet", built("ConsoleApp"))
known = ["profit 420, Proved", "5 x table, oak", "best speed 10.000, Local", "with radius 5.000", "is (0, 10)"]
check(all(answer in printed for answer in known), "the console example prints its known answers", printed)

# The six hours that are lacking are shared equally, and each job's regret then has the slope 2*2*2.
printed = run("dotnet", built("FSharpApp"))
check("hours[3] = 8.000" in printed and "save 8.000" in printed, "the F# example prints its known answers", printed)

command = ["dotnet", built("WebService"), "--port", "0", "--Logging:LogLevel:Microsoft.AspNetCore=Warning"]
with subprocess.Popen(command, cwd=ROOT / "examples/WebService", stdout=subprocess.PIPE, encoding="utf-8") as service:
    try:
        check_service(address_of(service))
    finally:
        service.terminate()

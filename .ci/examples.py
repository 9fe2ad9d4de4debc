"""Builds and runs the console example and the web service."""
import json
import re
import subprocess
import sys
import urllib.error
import urllib.request

from support import DISC, DISC_MINIMUM, ROOT, build, check, run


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
    code, answer = post(address, "#" * 70_000)
    check(code == 413, "it refuses a long text", answer)


# The towns at (6, 0) and (0, 8) are the ends of a diameter.
printed = run("dotnet", built("ConsoleApp"))
check("with radius 5.000" in printed and "is (0, 10)" in printed, "the console example prints its known answers", printed)

command = ["dotnet", built("WebService"), "--port", "0", "--Logging:LogLevel:Microsoft.AspNetCore=Warning"]
with subprocess.Popen(command, cwd=ROOT / "examples/WebService", stdout=subprocess.PIPE, encoding="utf-8") as service:
    try:
        check_service(address_of(service))
    finally:
        service.terminate()

"""Times Linnet on generated families and on folders of problems, and prints Markdown tables."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable

import cactus
import clients
import families
import growth
import suites
from timing import ROOT, Bench, ms, row, table

BEGIN, END = "<!-- figures -->\n", "<!-- end of figures -->\n"
SECTIONS = "start", "clients", "sizes", "constants", "problems", "padded", "frames", "cvc5"


def cold_starts(bench: Bench, levels: dict[str, float]) -> str:
    runs = 30 * bench.runs
    one_query = bench.write("one.smt2", families.ONE_QUERY)
    larger = ((ROOT / "examples/e1.sb").read_text().replace("n>=100", "n>=100000")
              .replace(", 200)", ", 200000)").replace("n+199", "n+199999"))
    empty, z3 = bench.empty(runs), bench.succeed("z3", one_query)
    levels.update({"empty C process": empty.seconds, "z3, one query": z3.seconds})
    timings = {"an empty C process": empty, "`z3`, one trivial query": z3}
    for name, path in {"the same query": one_query, "E1": ROOT / "examples/e1.sb",
                       "E1, lengths x 1,000": bench.write("e1.sb", larger)}.items():
        result = bench.prove(path, runs)
        timings[f"Linnet, {name}" + ("" if result.decided else " (not decided)")] = result.timing
    return table("Cold start", "process", "time", "x empty", "peak memory") + "".join(
        row(name, ms(t.seconds), f"{t.seconds / empty.seconds:.1f}", f"{t.megabytes:.1f} MB")
        for name, t in timings.items())


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    versions = [re.findall(r"version (\S+)", subprocess.run(
        [solver, "--version"], check=True, capture_output=True, text=True).stdout)[0]
        for solver in ("z3", "cvc5")]
    return (f"Measured on {model[1] if model else os.uname().machine}, {os.cpu_count()} cores, "
            f"with Z3 {versions[0]} and cvc5 {versions[1]}.\n"
            f"The load average at the start was {os.getloadavg()[0]:.1f}.\n")


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, default=[ROOT / "examples"])
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--runs", type=int, default=3, help="timed runs of each problem (3)")
    parser.add_argument("--timeout", type=float, default=5, help="seconds for each query (5)")
    parser.add_argument("--only", action="append", choices=SECTIONS,
                        help="run just this section; may be repeated")
    parser.add_argument("--family", default="", metavar="WORDS",
                        help="of the generated families, run those with these words in their names")
    parser.add_argument("--update-docs", action="store_true",
                        help="put the tables and the plot into docs/")
    options = parser.parse_args()
    if options.update_docs and (options.only or options.family):
        parser.error("--update-docs replaces all the tables, so it needs all of them run")
    return options


def main() -> None:
    options = read_options()
    folders = suites.find_suites(options.folders)
    curves: dict[str, list[float]] = {}
    levels: dict[str, float] = {}
    report = machine()
    print(report, end="", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.build.resolve(), Path(scratch), options.runs, options.timeout)
        sections: dict[str, Callable[[], str]] = {
            "start": lambda: cold_starts(bench, levels),
            "clients": lambda: clients.report(bench),
            "sizes": lambda: growth.sizes(bench, options.family),
            "constants": lambda: growth.constants(bench, options.family),
            "problems": lambda: suites.problems(bench, folders, curves),
            "padded": lambda: suites.padded(bench, folders),
            "frames": lambda: suites.frames(bench, folders),
            "cvc5": lambda: suites.against_cvc5(bench, folders, curves)}
        for name in options.only or SECTIONS:
            text = sections[name]()
            print(text, end="", flush=True)
            report += text
    if any(curves.values()):
        plot = (ROOT / "docs" if options.update_docs else options.build) / "cactus.svg"
        plot.write_text(cactus.plot(curves, levels))
        print(f"The cactus plot is in {plot}.", file=sys.stderr)
    if options.update_docs:
        page = ROOT / "docs/performance.md"
        before, rest = page.read_text().split(BEGIN)
        page.write_text(before + BEGIN + report + END + rest.split(END)[1])


if __name__ == "__main__":
    main()

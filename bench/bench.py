"""Times Linnet on generated families and on folders of problems, and prints Markdown tables."""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import cactus
import families

ROOT = Path(__file__).resolve().parent.parent
DECIDED = ("valid", "invalid", "sat", "unsat")
BEGIN, END = "<!-- figures -->\n", "<!-- end of figures -->\n"


@dataclass
class Timing:
    seconds: float  # the median
    megabytes: float  # the peak
    output: str


@dataclass
class Result:
    path: Path
    timing: Timing
    verdicts: list[str]
    started_z3: bool

    @property
    def decided(self) -> bool:
        return bool(self.verdicts) and all(verdict in DECIDED for verdict in self.verdicts)


def row(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |\n"


def table(title: str, *heads: str) -> str:
    return f"\n### {title}\n\n" + row(*heads) + row("---", *["---:"] * (len(heads) - 1))


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.2f} ms" if seconds < 0.1 else f"{seconds * 1000:,.0f} ms"


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.build: Path = options.build.resolve()
        self.runs: int = options.runs
        self.timeout: float = options.timeout
        self.scratch = scratch
        self.curves: dict[str, list[float]] = {}
        self.levels: dict[str, float] = {}

    def sample(self, runs: int, command: tuple[str | Path, ...]) -> list[tuple[float, float]]:
        lines = subprocess.run([self.build / "bench-measure", str(runs), self.scratch / "out",
                                *command], check=True, capture_output=True, text=True).stdout
        fields = [line.split() for line in lines.splitlines()]
        # cvc5 aborts at its time limit.
        if command[0] != "cvc5" and any(int(status) > 3 for _, _, status in fields):
            sys.exit(f"bench: this command failed: {' '.join(map(str, command))}")
        return [(float(seconds), int(kilobytes) / 1024) for seconds, kilobytes, _ in fields]

    def time(self, *command: str | Path, runs: int = 0) -> Timing:
        """What takes a quarter of a second is run only once."""
        samples = self.sample(1, command)
        if samples[0][0] < 0.25:
            samples = self.sample(runs or self.runs, command)
        return Timing(statistics.median(s for s, _ in samples), max(m for _, m in samples),
                      (self.scratch / "out").read_text(errors="replace"))

    def prove(self, path: Path, runs: int = 0) -> Result:
        timing = self.time(self.build / "linnet", "--json", "--stats", "--final", "--timeout",
                           str(self.timeout), path, runs=runs)
        answers = [json.loads(line) for line in timing.output.splitlines()]
        return Result(path, timing, [answer["verdict"] for answer in answers],
                      any(answer["stats"].get("z3_calls") for answer in answers))

    def empty(self, runs: int) -> Timing:
        return self.time(self.build / "bench-empty", runs=runs)

    def write(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text)
        return self.scratch / name

    def cold_starts(self) -> str:
        runs = 20 * self.runs
        one_query = self.write("one.smt2", families.ONE_QUERY)
        larger = ((ROOT / "examples/e1.sb").read_text().replace("n>=100", "n>=100000")
                  .replace(", 200)", ", 200000)").replace("n+199", "n+199999"))
        empty, z3 = self.empty(runs), self.time("z3", one_query)
        self.levels = {"empty C process": empty.seconds, "z3, one query": z3.seconds}
        timings = {"an empty C process": empty, "`z3`, one trivial query": z3}
        for name, path in {"the same query": one_query, "E1": ROOT / "examples/e1.sb",
                           "E1, lengths x 1,000": self.write("e1.sb", larger)}.items():
            result = self.prove(path, runs)
            timings[f"Linnet, {name}" + ("" if result.decided else " (not decided)")] = result.timing
        return table("Cold start", "process", "time", "x empty", "peak memory") + "".join(
            row(name, ms(t.seconds), f"{t.seconds / empty.seconds:.1f}", f"{t.megabytes:.1f} MB")
            for name, t in timings.items())

    def warm_queries(self) -> str:
        text = table("100,000 easy queries in one session", "query", "time each",
                     "peak memory after 1,000", "after 100,000")
        lines = self.time(self.build / "bench-warm").output.splitlines()
        for name, micro, early, late in (line.split("\t") for line in lines):
            text += row(name, f"{micro} µs", *(f"{int(kb) / 1024:.1f} MB" for kb in (early, late)))
        return text

    def scaling(self) -> str:
        text = table("Ten times the size", "family", "sizes", "times", "growth", "peak memory",
                     "growth")
        for name, generate, size in families.SCALING:
            results = [self.prove(self.write("family.sb", generate(n))) for n in (size, 10 * size)]
            a, b = (result.timing for result in results)
            proved = all(set(result.verdicts) == {"valid"} for result in results)
            text += row(name + ("" if proved else " (not proved)"), f"{size:,} / {10 * size:,}",
                        f"{ms(a.seconds)} / {ms(b.seconds)}", f"{b.seconds / a.seconds:.1f}",
                        f"{a.megabytes:.1f} / {b.megabytes:.1f} MB",
                        f"{b.megabytes / a.megabytes:.1f}")
        return text

    def folders(self, suites: dict[str, list[Path]]) -> tuple[str, list[Result]]:
        text = table(f"Problems, at {self.timeout:g} s each", "folder", "decided", "median",
                     "x empty", "sum", "slowest", "start Z3", "peak memory", "without Z3")
        everything: list[Result] = []
        yardsticks: list[float] = []

        def summary(name: str, results: list[Result], empties: list[float]) -> str:
            times = [r.timing.seconds for r in results if r.decided]
            median = statistics.median(r.timing.seconds for r in results)
            native = [r.timing.megabytes for r in results if not r.started_z3]
            return row(name, f"{len(times)}/{len(results)}", ms(median),
                       f"{median / statistics.median(empties):.2f}", f"{sum(times):.2f} s",
                       ms(max(times, default=0)), f"{1 - len(native) / len(results):.1%}",
                       f"{max(r.timing.megabytes for r in results):.1f} MB",
                       f"{max(native, default=0):.1f} MB")

        for name, paths in suites.items():
            print(f"timing {name}", file=sys.stderr)
            # The yardstick is timed next to each problem, so that both meet the same noise.
            pairs = [(self.prove(path), self.empty(self.runs).seconds) for path in paths]
            results, empties = [p[0] for p in pairs], [p[1] for p in pairs]
            text += summary(f"`{name}`", results, empties)
            everything += results
            yardsticks += empties
        self.curves["Linnet"] = [r.timing.seconds for r in everything if r.decided]
        return text + (summary("all", everything, yardsticks) if len(suites) > 1 else ""), everything

    def against_cvc5(self, results: list[Result]) -> str:
        generated = [self.prove(self.write(f"permuted{n}.smt2", families.permuted_cells(n)))
                     for n in range(2, 9)]
        given = [r for r in results if r.path.suffix.lower() == ".smt2"
                 and not re.search(rb"define-funs?-rec", r.path.read_bytes())]
        text = table("Without predicates, beside cvc5", "problems", "Linnet decides", "median",
                     "cvc5 decides", "median", "disagree")
        for name, group in (("2 to 8 permuted cells", generated), ("from the folders", given)):
            timed = [(r, self.time("cvc5", f"--tlimit={self.timeout * 1000:.0f}", r.path, runs=3))
                     for r in group]
            taken = [(r, t) for r, t in timed if "(error" not in t.output]
            if not taken:
                continue
            both = [(r, t) for r, t in taken if t.output.split()[-1:] in (["sat"], ["unsat"])]
            text += row(name, f"{sum(r.decided for r, _ in taken)}/{len(taken)}",
                        ms(statistics.median(r.timing.seconds for r, _ in taken)),
                        f"{len(both)}/{len(taken)}",
                        ms(statistics.median(t.seconds for _, t in taken)),
                        sum(r.decided and r.verdicts[-1] != t.output.split()[-1] for r, t in both))
            if group is given:
                self.curves["cvc5, on those without predicates"] = [t.seconds for _, t in both]
        return text


def find_suites(folders: list[Path]) -> dict[str, list[Path]]:
    """A suite for each folder that holds problems, named from the given folder down."""
    suites: dict[str, list[Path]] = {}
    for folder in (folder.resolve() for folder in folders):
        paths = sorted(p for p in folder.rglob("*") if p.suffix.lower() in (".sb", ".smt2"))
        if not paths:
            sys.exit(f"bench: no .sb or .smt2 file under {folder}")
        for path in paths:
            name = folder.name if path.parent == folder else path.parent.relative_to(folder)
            suites.setdefault(str(name), []).append(path)
    return suites


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    versions = [re.findall(r"version (\S+)", subprocess.run(
        [solver, "--version"], check=True, capture_output=True, text=True).stdout)[0]
        for solver in ("z3", "cvc5")]
    return (f"Measured on {model[1] if model else os.uname().machine}, {os.cpu_count()} cores, "
            f"with Z3 {versions[0]} and cvc5 {versions[1]}.\n"
            f"The load average at the start was {os.getloadavg()[0]:.1f}.\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, default=[ROOT / "examples"])
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--runs", type=int, default=5, help="timed runs of each problem (5)")
    parser.add_argument("--timeout", type=float, default=5, help="seconds for each query (5)")
    parser.add_argument("--update-docs", action="store_true",
                        help="put the tables and the plot into docs/")
    options = parser.parse_args()
    suites = find_suites(options.folders)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        report = machine() + bench.cold_starts() + bench.warm_queries() + bench.scaling()
        text, results = bench.folders(suites)
        report += text + bench.against_cvc5(results)
    print(report)
    plot = (ROOT / "docs" if options.update_docs else options.build) / "cactus.svg"
    plot.write_text(cactus.plot(bench.curves, bench.levels))
    print(f"The cactus plot is in {plot}.", file=sys.stderr)
    if options.update_docs:
        page = ROOT / "docs/performance.md"
        before, rest = page.read_text().split(BEGIN)
        page.write_text(before + BEGIN + report + END + rest.split(END)[1])


if __name__ == "__main__":
    main()

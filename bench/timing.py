"""Runs and times processes, and writes the figures as Markdown."""

import json
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DECIDED = ("valid", "invalid", "sat", "unsat")


@dataclass
class Timing:
    seconds: float  # the median
    megabytes: float  # the peak
    output: str
    status: int


@dataclass
class Result:
    path: Path
    timing: Timing
    verdicts: list[str]
    ticks: int
    started_z3: bool

    @property
    def decided(self) -> bool:
        return bool(self.verdicts) and all(verdict in DECIDED for verdict in self.verdicts)

    @property
    def proved(self) -> bool:
        return bool(self.verdicts) and set(self.verdicts) <= {"valid", "unsat"}


def row(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |\n"


def table(title: str, *heads: str) -> str:
    return f"\n### {title}\n\n" + row(*heads) + row("---", *["---:"] * (len(heads) - 1))


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.2f} ms" if seconds < 0.1 else f"{seconds * 1000:,.0f} ms"


@dataclass
class Bench:
    build: Path
    scratch: Path
    runs: int
    timeout: float

    def time(self, *command: str | Path, runs: int = 0) -> Timing:
        """The first run only warms the file cache, unless it is so slow as to be the only one."""
        output = self.scratch / "out"
        lines = subprocess.run([self.build / "bench-measure", str(1 + (runs or self.runs)), output,
                                *command], check=True, capture_output=True, text=True).stdout
        samples = [line.split() for line in lines.splitlines()]
        samples = samples[1:] or samples
        return Timing(statistics.median(float(seconds) for seconds, _, _ in samples),
                      max(int(kilobytes) for _, kilobytes, _ in samples) / 1024,
                      output.read_text(errors="replace"), max(int(s) for _, _, s in samples))

    def succeed(self, *command: str | Path, runs: int = 0, worst_status: int = 0) -> Timing:
        timing = self.time(*command, runs=runs)
        if timing.status > worst_status:
            sys.exit(f"bench: this command failed: {' '.join(map(str, command))}")
        return timing

    def prove(self, path: Path, runs: int = 0, final: bool = True) -> Result:
        timing = self.succeed(self.build / "linnet", "--json", "--stats", *["--final"] * final,
                              "--timeout", str(self.timeout), path, runs=runs, worst_status=3)
        answers = [json.loads(line) for line in timing.output.splitlines()]
        return Result(path, timing, [answer["verdict"] for answer in answers],
                      sum(answer["stats"].get("ticks", 0) for answer in answers),
                      any(answer["stats"].get("z3_calls") for answer in answers))

    def prove_text(self, text: str, runs: int = 0) -> Result:
        return self.prove(self.write("generated", text), runs, final=False)

    def empty(self, runs: int = 0) -> Timing:
        return self.succeed(self.build / "bench-empty", runs=runs)

    def write(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text)
        return self.scratch / name

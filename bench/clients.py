"""The library as its clients meet it: warm sessions, and whole programs."""

from pathlib import Path

from timing import Bench, ms, row, table

ROOT = Path(__file__).resolve().parents[1]


def python_command(bench: Bench, script: str) -> list[str | Path]:
    """Debian's Python, with the package of the build folder."""
    return ["env", f"PYTHONPATH={bench.build / 'python'}", "/usr/bin/python3", "-B", ROOT / script]


def warm_commands(bench: Bench) -> dict[str, list[str | Path]]:
    """For each language, a command that prints lines as warm.c does."""
    return {"C": [bench.build / "bench-warm"],
            "Python": python_command(bench, "bench/warm_python.py"),
            "OCaml": [ROOT / "scripts/dune", bench.build, "exec", "bench/warm.exe"]}


def warm_queries(bench: Bench) -> str:
    text = table("100,000 easy queries in one session", "query", "time each",
                 "peak memory after 1,000", "after 100,000")
    for language, command in warm_commands(bench).items():
        for line in bench.succeed(*command).output.splitlines():
            name, micro, early, late = line.split("\t")
            text += row(f"{language}: {name}", f"{micro} µs",
                        *(f"{int(kilobytes) / 1024:.1f} MB" for kilobytes in (early, late)))
    return text


def verifier(bench: Bench) -> str:
    programs = sorted(ROOT.glob("examples/verifier/programs/*.c"))
    command = python_command(bench, "examples/verifier/verify.py")
    timing = bench.succeed(*command, *programs, runs=3)
    return (table("The verifier on all its programs, in one process", "files", "functions verified",
                  "contracts inferred", "time", "peak memory")
            + row(len(programs), timing.output.count(": verified\n"),
                  timing.output.count(": inferred\n"), ms(timing.seconds),
                  f"{timing.megabytes:.1f} MB"))


def report(bench: Bench) -> str:
    return warm_queries(bench) + verifier(bench)

"""The library as its clients meet it: warm sessions, and whole programs."""

from pathlib import Path

from timing import Bench, row, table


def warm_commands(bench: Bench) -> dict[str, list[str | Path]]:
    """For each language, a command that prints lines as warm.c does."""
    return {"C": [bench.build / "bench-warm"]}


def warm_queries(bench: Bench) -> str:
    text = table("100,000 easy queries in one session", "query", "time each",
                 "peak memory after 1,000", "after 100,000")
    for language, command in warm_commands(bench).items():
        for line in bench.succeed(*command).output.splitlines():
            name, micro, early, late = line.split("\t")
            text += row(f"{language}: {name}", f"{micro} µs",
                        *(f"{int(kilobytes) / 1024:.1f} MB" for kilobytes in (early, late)))
    return text


def report(bench: Bench) -> str:
    return warm_queries(bench)

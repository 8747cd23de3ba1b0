"""How the cost grows with the size of a problem, and with the constants in it."""

import sys

import families
from timing import Bench, ms, row, table


def compare(bench: Bench, title: str, rows: list[families.Family], pattern: str) -> str:
    text = table(title, "family", "sizes", "times", "growth", "growth in ticks", "peak memory",
                 "growth")
    for name, generate, small, large in rows:
        if pattern not in name:
            continue
        print(f"timing {name}", file=sys.stderr)
        a, b = (bench.prove_text(generate(size), runs=2 * bench.runs) for size in (small, large))
        text += row(name + ("" if a.proved and b.proved else " (not proved)"),
                    f"{small:,} / {large:,}", f"{ms(a.timing.seconds)} / {ms(b.timing.seconds)}",
                    f"{b.timing.seconds / a.timing.seconds:.1f}",
                    f"{b.ticks / max(a.ticks, 1):.1f}",
                    f"{a.timing.megabytes:.1f} / {b.timing.megabytes:.1f} MB",
                    f"{b.timing.megabytes / a.timing.megabytes:.1f}")
    return text


def sizes(bench: Bench, pattern: str) -> str:
    return compare(bench, "Ten times the size", families.SIZES, pattern)


def constants(bench: Bench, pattern: str) -> str:
    return compare(bench, "Larger constants", families.CONSTANTS, pattern)

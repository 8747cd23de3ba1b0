"""Folders of problems: as they are, with irrelevant atoms, as frames, and beside cvc5."""

import math
import re
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

import families
from timing import Bench, Result, ms, row, table

SAMPLE = 20  # problems of each folder that are tried in another form too
IRRELEVANT_ATOMS = 40
LEFT_OVER_ATOMS = 4
ENTAILMENT = re.compile(r"\bcheckentail\b([^;]*)\|-([^;]*);")

Suites = dict[str, list[Path]]


@dataclass
class Measured:
    result: Result
    empty_seconds: float  # timed next to the problem, so that both meet the same noise

    @property
    def seconds(self) -> float:
        return self.result.timing.seconds


def find_suites(folders: list[Path]) -> Suites:
    """A suite for each folder that holds problems, named from the given folder down."""
    suites: Suites = {}
    for folder in (folder.resolve() for folder in folders):
        paths = sorted(p for p in folder.rglob("*") if p.suffix.lower() in (".sb", ".smt2"))
        if not paths:
            sys.exit(f"bench: no .sb or .smt2 file under {folder}")
        for path in paths:
            name = folder.name if path.parent == folder else path.parent.relative_to(folder)
            suites.setdefault(str(name), []).append(path)
    return suites


def measure(bench: Bench, path: Path) -> Measured:
    return Measured(bench.prove(path), bench.empty(runs=1).seconds)


def summary(name: str, group: list[Measured]) -> str:
    empty = statistics.median(m.empty_seconds for m in group)
    times = sorted(m.seconds for m in group)
    decided = [m.seconds for m in group if m.result.decided]
    native = [m.result.timing.megabytes for m in group if not m.result.started_z3]
    return row(name, f"{len(decided)}/{len(group)}", ms(statistics.median(times)),
               f"{statistics.median(times) / empty:.2f}",
               f"{times[math.ceil(0.95 * len(times)) - 1] / empty:,.1f}",
               f"{max(decided, default=0) / empty:,.1f}", f"{sum(decided):.2f} s",
               f"{1 - len(native) / len(group):.1%}",
               f"{max(m.result.timing.megabytes for m in group):.1f} MB",
               f"{max(native, default=0):.1f} MB")


def summaries(title: str, groups: dict[str, list[Measured]]) -> str:
    groups = {f"`{name}`": group for name, group in groups.items() if group}
    if len(groups) > 1:
        groups["all"] = [m for group in groups.values() for m in group]
    return table(title, "folder", "decided", "median", "x empty", "95% within", "slowest", "sum",
                 "start Z3", "peak memory", "without Z3") + "".join(
        summary(name, group) for name, group in groups.items())


def problems(bench: Bench, suites: Suites, curves: dict[str, list[float]]) -> str:
    groups = {}
    for name, paths in suites.items():
        print(f"timing {name}", file=sys.stderr)
        groups[name] = [measure(bench, path) for path in paths]
    curves["Linnet"] = [m.seconds for group in groups.values() for m in group if m.result.decided]
    return summaries(f"Problems, at {bench.timeout:g} s each", groups)


def valid_entailments(bench: Bench, paths: list[Path]) -> list[tuple[str, Result]]:
    """An even sample of the files whose queries are valid entailments, with their texts."""
    texts = [re.sub("//.*", "", path.read_text(errors="replace")) for path in paths
             if path.suffix.lower() == ".sb"]
    texts = [text for text in texts if ENTAILMENT.search(text)]
    sample = [(text, bench.prove_text(text)) for text in texts[::len(texts) // SAMPLE + 1]]
    return [(text, result) for text, result in sample if result.proved]


def padded(bench: Bench, suites: Suites) -> str:
    atoms = families.irrelevant_atoms(IRRELEVANT_ATOMS)
    text = table(f"With {IRRELEVANT_ATOMS} irrelevant atoms on both sides", "folder", "proved",
                 "median growth in time", "greatest", "median growth in ticks")
    for name, paths in suites.items():
        pairs = [(plain, bench.prove_text(families.IRRELEVANT + ENTAILMENT.sub(
            rf"checkentail (\1) * {atoms} |- (\2) * {atoms};", source)))
            for source, plain in valid_entailments(bench, paths)]
        if not pairs:
            continue
        growths = [b.timing.seconds / a.timing.seconds for a, b in pairs]
        text += row(f"`{name}`", f"{sum(b.proved for _, b in pairs)}/{len(pairs)}",
                    f"{statistics.median(growths):.2f}", f"{max(growths):.2f}",
                    f"{statistics.median(b.ticks / max(a.ticks, 1) for a, b in pairs):.2f}")
    return text


def frames(bench: Bench, suites: Suites) -> str:
    """The folders' entailments with some atoms to leave over, and a verifier's usual questions."""
    def measure_text(text: str) -> Measured:
        return measure(bench, bench.write("frame.sb", text))

    atoms = families.irrelevant_atoms(LEFT_OVER_ATOMS)
    groups = {name: [measure_text(families.IRRELEVANT + ENTAILMENT.sub(
        rf"inferframe (\1) * {atoms} |- \2;", source))
        for source, _ in valid_entailments(bench, paths)] for name, paths in suites.items()}
    generated = {keyword: [measure_text(f"{families.STRUCTURES}{keyword} {query};\n")
                           for query in queries] for keyword, queries in families.QUESTIONS.items()}
    return (summaries(f"Entailments as frames, with {LEFT_OVER_ATOMS} atoms to leave over", groups)
            + summaries("A verifier's frames and abductions", generated).replace("folder", "query"))


def against_cvc5(bench: Bench, suites: Suites, curves: dict[str, list[float]]) -> str:
    generated = [bench.write(f"permuted{n}.smt2", families.permuted_cells(n)) for n in range(2, 9)]
    given = [path for paths in suites.values() for path in paths if path.suffix.lower() == ".smt2"
             and not re.search(rb"define-funs?-rec", path.read_bytes())]
    text = table("Without predicates, beside cvc5", "problems", "Linnet decides", "median",
                 "cvc5 decides", "median", "disagree")
    for name, paths in (("2 to 8 permuted cells", generated), ("from the folders", given)):
        limit = f"--tlimit={bench.timeout * 1000:.0f}"
        timed = [(bench.prove(path), bench.time("cvc5", limit, path)) for path in paths]
        taken = [(r, t) for r, t in timed if "(error" not in t.output]
        if not taken:
            continue
        both = [(r, t) for r, t in taken if t.output.split()[-1:] in (["sat"], ["unsat"])]
        text += row(name, f"{sum(r.decided for r, _ in taken)}/{len(taken)}",
                    ms(statistics.median(r.timing.seconds for r, _ in taken)),
                    f"{len(both)}/{len(taken)}", ms(statistics.median(t.seconds for _, t in taken)),
                    sum(r.decided and r.verdicts[-1] != t.output.split()[-1] for r, t in both))
        if paths is given:
            curves["cvc5, on those without predicates"] = [t.seconds for _, t in both]
    return text

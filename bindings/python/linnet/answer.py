"""What a query gives. All of it outlives the session, and can be pickled."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, NoReturn, Union

from .build import Var
from .expr import Expr

# A location is "nil" or a name such as "a1", or an integer if it takes part in arithmetic.
ModelValue = Union[int, str, list["ModelValue"]]


class Cell(NamedTuple):
    record: str
    fields: dict[str, ModelValue]


def _decoded(value: Any) -> ModelValue:
    """JSON has the integers beyond 2^53, and those that are keys, as strings."""
    if isinstance(value, list):
        return [_decoded(element) for element in value]
    if isinstance(value, str):
        return int(value) if value.lstrip("-").isdecimal() else value
    assert isinstance(value, int)
    return value


@dataclass
class Model:
    """A stack and a heap. It prints as the command shows it, and draws itself in a notebook."""

    json: str
    text: str
    dot: str

    @cached_property
    def _contents(self) -> Any:
        import json  # on first need, as most clients never look inside a model
        return json.loads(self.json)

    @cached_property
    def stack(self) -> dict[str, ModelValue]:
        return {name: _decoded(value) for name, value in self._contents["stack"].items()}

    @cached_property
    def heap(self) -> dict[ModelValue, Cell]:
        return {_decoded(address): Cell(cell["type"], {name: _decoded(value)
                                                       for name, value in cell["fields"].items()})
                for address, cell in self._contents["heap"].items()}

    def __getitem__(self, variable: Expr | str) -> ModelValue:
        return self.stack[variable if isinstance(variable, str) else variable.name]

    def __repr__(self) -> str:
        return self.text.rstrip("\n")

    def _repr_svg_(self) -> str | None:
        """Without Graphviz this is None, and a notebook shows the text."""
        import subprocess
        try:
            svg = subprocess.run(["dot", "-Tsvg"], input=self.dot, capture_output=True,
                                 encoding="utf-8", check=True).stdout
        except (OSError, subprocess.CalledProcessError):
            return None
        return svg[svg.index("<svg"):]


@dataclass
class FrameCase:
    """One disjunct of a frame."""

    # The frame and the equations of the witnesses, with the right side's existentials left free.
    with_witnesses: Expr
    # For each existential of the right side, a term over what is free or bound in the above.
    witnesses: dict[str, Expr]
    disjunct: int  # the one of the right side that this case matches, from 0


@dataclass
class Answer:
    verdict: Literal["valid", "invalid", "unknown", "unsat", "sat"]
    line: int
    seconds: float
    vacuous: bool  # valid because the left side is unsatisfiable
    warnings: tuple[str, ...]
    # With "valid" and "unsat":
    lemmas: tuple[Expr, ...] = ()
    certificate: str | None = None  # if the session was asked for certificates
    frame: Expr | None = None
    cases: tuple[FrameCase, ...] = ()
    missing: Expr | None = None
    fresh: tuple[Expr, ...] = ()  # the variables of `missing` that are not the query's
    # With "invalid" and "sat":
    model: Model | None = None
    # With "unknown":
    reason: str | None = None
    detail: str | None = None
    stuck: Expr | None = None
    conjectures: tuple[tuple[str, bool], ...] = ()  # a `lemma` command, and whether it is refuted

    def __bool__(self) -> NoReturn:
        raise TypeError("an answer may be unknown, so it has no truth value: test its verdict")

    def __repr__(self) -> str:
        shown = [f"{name}={value!r}" for name in ("missing", "frame", "reason", "detail")
                 if (value := getattr(self, name)) is not None]
        return f"Answer({', '.join([repr(self.verdict), *shown])})"


def answer_from(fields: dict[str, Any]) -> Answer:
    """Wraps the trees and texts that the native session gives."""
    if fields.get("lemmas"):
        fields["lemmas"] = tuple(map(Expr, fields["lemmas"]))
    if "model" in fields:
        fields["model"] = Model(*fields["model"])
    if "cases" in fields:
        fields["cases"] = tuple(
            FrameCase(Expr(state), {name: Expr(term) for name, term in witnesses}, disjunct)
            for state, witnesses, disjunct in fields["cases"])
    if "fresh" in fields:
        fields["fresh"] = tuple(map(Var, fields["fresh"]))
    for name in "frame", "missing", "stuck":
        if name in fields:
            fields[name] = Expr(fields[name])
    return Answer(**fields)

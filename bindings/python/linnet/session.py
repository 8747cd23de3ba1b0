"""Definitions and queries."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from . import _native
from .answer import Answer, answer_from
from .build import Predicate, Record
from .errors import Error, MisuseError
from .expr import Expr, Formula, formula_tree

Synthesis = Literal["auto", "farkas", "none"]

_SYNTHESIS_MODES = ("auto", "farkas", "none")  # as linnet_synthesis
_ENTAILMENT, _SAT, _FRAME, _LEMMA, _ABDUCTION = range(5)  # as linnet_query_kind


class Session:
    """Holds definitions, the lemmas proved so far, and limits. One thread at a time may use it.

    A query lets other threads run, and Ctrl-C ends one in the main thread.
    """

    def __init__(self, *, timeout: float | None = 60, effort: int | None = None,
                 memory: int | None = None, synthesis: Synthesis = "auto",
                 certificates: bool = False):
        """The limits are as for `configure`."""
        self._native = _native.Session()
        self.configure(timeout=timeout, effort=effort, memory=memory, synthesis=synthesis,
                       certificates=certificates)

    def configure(self, *, timeout: float | None = 60, effort: int | None = None,
                  memory: int | None = None, synthesis: Synthesis = "auto",
                  certificates: bool = False) -> None:
        """Sets all the options: seconds and ticks for each query, and bytes for the session."""
        if synthesis not in _SYNTHESIS_MODES:
            raise MisuseError(f"synthesis must be one of {', '.join(_SYNTHESIS_MODES)}")
        if not all(0 <= (limit or 0) < 2**64 for limit in (effort, memory)):
            raise MisuseError("a limit must be at least 0, and below 2**64")
        self._native.configure(timeout or 0, effort or 0, memory or 0,
                               _SYNTHESIS_MODES.index(synthesis), certificates)

    def run(self, text: str | bytes) -> list[Answer]:
        """Carries out `.sb` or SMT-LIB text, and gives one answer for each query."""
        self._native.begin(text)
        answers: list[Answer] = []
        try:
            while fields := self._native.next_answer():
                answers.append(answer_from(fields))
                if answers[-1].reason == "interrupted":
                    break
        except Error as error:
            error.answers = answers
            raise
        return answers

    def parse(self, text: str) -> Expr:
        """A term, a formula or `F |- G`, over the session's records and predicates."""
        return Expr(self._native.parse(text))

    def record(self, name: str, /, **fields: str) -> Record:
        """Defines a record. Each field's type is "int", "bool" or the name of a record."""
        self._native.add_record(name, (*fields.values(), *fields))
        return Record(name, tuple(fields))

    def define(self, head: Expr, body: Formula) -> Predicate:
        """Defines a predicate. The head is a call on distinct variables."""
        self._native.add_predicate(formula_tree(head), formula_tree(body))
        return Predicate(head.name)

    def commit(self) -> None:
        """Checks the new records and predicates together, as the next query would."""
        self._native.commit()

    def push(self) -> None:
        self._native.push()

    def pop(self) -> None:
        """Drops the definitions and the lemmas since the matching push."""
        self._native.pop()

    @contextmanager
    def scope(self) -> Iterator[None]:
        """A push and its pop."""
        self.push()
        try:
            yield
        finally:
            self.pop()

    def _ask(self, kind: int, left: Formula, right: Formula, name: str | None = None) -> Answer:
        return answer_from(self._native.ask(kind, name, formula_tree(left), formula_tree(right)))

    def check_entailment(self, left: Formula, right: Formula) -> Answer:
        return self._ask(_ENTAILMENT, left, right)

    def check_sat(self, formula: Formula) -> Answer:
        return self._ask(_SAT, formula, False)

    def infer_frame(self, left: Formula, right: Formula) -> Answer:
        """Looks for a frame such that `left |- right * frame`."""
        return self._ask(_FRAME, left, right)

    def abduce(self, left: Formula, right: Formula) -> Answer:
        """Looks for a missing part and a frame such that `left * missing |- right * frame`."""
        return self._ask(_ABDUCTION, left, right)

    def prove_lemma(self, name: str, left: Formula, right: Formula) -> Answer:
        """Checks the entailment, and if it is valid, uses it for later queries."""
        return self._ask(_LEMMA, left, right, name)

    def check_certificate(self, certificate: str, problem: str | None = None) -> None:
        """Raises CertificateError unless it proves the text's queries, or else the last query."""
        self._native.check_certificate(problem, certificate)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the last command, such as that a predicate has no model."""
        return self._native.warnings()

    def notes(self) -> tuple[str, ...]:
        """After "invalid": a short search for what would mend the claim, in words."""
        return self._native.notes()

    def cancel(self) -> None:
        """From any thread: interrupts the query that is running, or else the next one."""
        self._native.cancel()

    def close(self) -> None:
        self._native.close()

    def __enter__(self) -> Session:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

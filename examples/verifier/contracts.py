"""Turns annotations into definitions, contracts and invariants."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import linnet
from linnet import Expr, Var

from source import Annotation, Place, Type, Unsupported

RESULT = Var("result")


@dataclass
class Contract:
    """In both formulas a parameter stands for its value at the call."""

    parameters: dict[str, Type]
    returns: Type
    requires: Expr
    ensures: Expr

    def ghosts(self) -> list[Expr]:
        """The other variables of the precondition. The contract holds for all their values."""
        return [v for v in self.requires.free_variables() if v.name not in self.parameters]


@contextmanager
def located(place: Place, counts_lines: bool = False) -> Iterator[None]:
    """Gives Linnet's complaints a place in the C file."""
    try:
        yield
    except (linnet.InputError, linnet.MisuseError) as error:
        below = max(error.line - 1, 0) if counts_lines else 0
        raise Unsupported(Place(place.file, place.line + below), error.message) from None


def keyword_of(annotation: Annotation) -> str:
    return (annotation.text.split() or [""])[0]


def define(session: linnet.Session, annotation: Annotation) -> None:
    with located(annotation.place, counts_lines=True):
        if any(answer.verdict != "valid" for answer in session.run(annotation.text)):
            raise Unsupported(annotation.place, "a lemma or a query here is not proved")


def clauses(annotations: list[Annotation], *keywords: str) -> list[Annotation]:
    """The text after each keyword. A missing clause is `emp`."""
    found: dict[str, Annotation] = {}
    for annotation in annotations:
        for match in re.finditer(r"([^\s;]\w*)([^;]*)", annotation.text):
            line = annotation.place.line + annotation.text.count("\n", 0, match.start())
            place = Place(annotation.place.file, line)
            if match[1] not in keywords or match[1] in found:
                raise Unsupported(place, f"expected one {' and one '.join(keywords)} clause")
            found[match[1]] = Annotation(place, match[2])
    return [found.get(keyword, Annotation(annotations[0].place, "emp")) for keyword in keywords]


def read_formula(session: linnet.Session, clause: Annotation, requires: Expr,
                 names: Collection[str] | None) -> Expr:
    """The precondition is read beside the clause, because it shows the types of the ghosts."""
    with located(clause.place, counts_lines=True):
        formula = session.parse(f"{requires} |- {clause.text}").parts[1]
    for variable in formula.free_variables():
        if names is not None and variable.name not in names:
            raise Unsupported(clause.place, f"'{variable}' has no value here")
    return formula


def read_contract(session: linnet.Session, annotations: list[Annotation],
                  signature: Contract) -> Contract:
    parameters, returns = signature.parameters, signature.returns
    before, after = clauses(annotations, "requires", "ensures")
    requires = read_formula(session, before, linnet.emp, None)
    names = {*parameters, *(variable.name for variable in requires.free_variables())}
    if RESULT.name in names or any("'" in name for name in names):
        raise Unsupported(before.place, "a parameter or a ghost cannot be 'result' or hold a prime")
    with located(before.place):
        if session.check_sat(requires).verdict == "unsat":
            raise Unsupported(before.place, "the precondition can never hold")
    ensures = read_formula(session, after, requires,
                           names if returns == "void" else names | {RESULT.name})
    return Contract(parameters, returns, requires, ensures)

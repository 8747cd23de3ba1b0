"""The expressions that no operator builds. The names are z3's where it has one."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

from .expr import Expr, Formula, Term, chain, formula_tree, of_terms, term_tree
from .kind import Kind

nil = Expr(term_tree(None))
emp = of_terms(Kind.EMP, [])

_fresh_numbers = itertools.count(1)


def Var(name: str) -> Expr:
    """A variable, whose type is inferred. `Var("_")` is a new existential wherever it stands."""
    return Expr((Kind.VARIABLE, name, ()))


def Vars(names: str) -> tuple[Expr, ...]:
    """One variable for each word."""
    return tuple(map(Var, names.replace(",", " ").split()))


def Fresh(hint: str = "v") -> Expr:
    """A variable such as v'7, with a number that no earlier call in this process has given."""
    stem = hint.partition("'")[0]
    return Var(f"{stem}'{next(_fresh_numbers)}")


def Value(term: Term) -> Expr:
    """The expression for an integer, a bool, None, a list or a set."""
    return Expr(term_tree(term))


def Make(kind: Kind, *parts: Term, name: str | None = None) -> Expr:
    """Any expression, from what Expr.kind, Expr.parts and Expr.name give."""
    return of_terms(kind, parts, name or None)


@dataclass(frozen=True)
class Predicate:
    """Calling it builds a call of the predicate of this name."""

    name: str

    def __call__(self, *arguments: Term) -> Expr:
        return of_terms(Kind.CALL, arguments, self.name)


@dataclass(frozen=True)
class Record:
    """A record's name and those of its fields, in order."""

    name: str
    fields: tuple[str, ...]


def PointsTo(address: Term, record: Record | str, /, *values: Term, **named: Term) -> Expr:
    """A cell. A Record lets fields be named, and one that is left out may hold anything."""
    if isinstance(record, Record):
        values += tuple(named.pop(field, Var("_")) for field in record.fields[len(values):])
        record = record.name
    if named:
        raise TypeError(f"{record} has no further field that is known as {', '.join(named)}")
    return of_terms(Kind.POINTS_TO, (address, *values), record)


def Without(atom: Expr, *addresses: Term) -> Expr:
    """The cell or the call, which allocates none of the addresses."""
    return of_terms(Kind.WITHOUT, (atom, *addresses)) if addresses else atom


def _join(kind: Kind, unit: Formula, arguments: Iterable[Formula | Iterable[Formula]]) -> Expr:
    formulas: list[Formula] = []
    for argument in arguments:
        formulas += [argument] if isinstance(argument, (Expr, str, int)) else argument
    return chain(kind, formulas or [unit])


def Star(*formulas: Formula | Iterable[Formula]) -> Expr:
    return _join(Kind.STAR, emp, formulas)


def And(*formulas: Formula | Iterable[Formula]) -> Expr:
    return _join(Kind.AND, True, formulas)


def Or(*formulas: Formula | Iterable[Formula]) -> Expr:
    return _join(Kind.OR, False, formulas)


def Not(formula: Formula) -> Expr:
    return ~Expr(formula_tree(formula))


def Implies(premise: Formula, conclusion: Formula) -> Expr:
    return Expr((Kind.IMPLIES, None, (formula_tree(premise), formula_tree(conclusion))))


def _bind(kind: Kind, terms: Expr | Iterable[Term], body: Formula) -> Expr:
    trees = tuple(map(term_tree, [terms] if isinstance(terms, Expr) else terms))
    return Expr((kind, None, (*trees, formula_tree(body))) if trees else formula_tree(body))


def Exists(variables: Expr | Iterable[Expr], body: Formula) -> Expr:
    return _bind(Kind.EXISTS, variables, body)


def ForAll(variables: Expr | Iterable[Expr], body: Formula) -> Expr:
    return _bind(Kind.FORALL, variables, body)


def ExistsIn(variable: Expr, collection: Term, body: Formula) -> Expr:
    return _bind(Kind.EXISTS_IN, [variable, collection], body)


def ForAllIn(variable: Expr, collection: Term, body: Formula) -> Expr:
    return _bind(Kind.FORALL_IN, [variable, collection], body)


def Min(a: Term, b: Term) -> Expr:
    return of_terms(Kind.MIN, [a, b])


def Max(a: Term, b: Term) -> Expr:
    return of_terms(Kind.MAX, [a, b])


def Set(*elements: Term) -> Expr:
    return of_terms(Kind.SET, elements)


def Bag(*elements: Term) -> Expr:
    return of_terms(Kind.BAG, elements)


def Seq(*elements: Term) -> Expr:
    return of_terms(Kind.SEQUENCE, elements)


def ToSet(collection: Term) -> Expr:
    return of_terms(Kind.TO_SET, [collection])


def ToBag(collection: Term) -> Expr:
    return of_terms(Kind.TO_BAG, [collection])


def Size(collection: Term) -> Expr:
    return of_terms(Kind.SIZE, [collection])


def Reverse(sequence: Term) -> Expr:
    return of_terms(Kind.REVERSE, [sequence])


def Intersection(a: Term, b: Term) -> Expr:
    return of_terms(Kind.INTERSECTION, [a, b])


def At(sequence: Term, index: Term) -> Expr:
    """The sequence of the one element `sequence[index]`, or of none."""
    return of_terms(Kind.AT, [sequence, index])


def Truth(formula: Formula) -> Expr:
    """The value of a pure formula, for a field or an argument of type bool."""
    return Expr((Kind.TRUTH, None, (formula_tree(formula),)))


def Typed(term: Term, type_name: str) -> Expr:
    """The term, with a type such as "int" or "seq<int>"."""
    return of_terms(Kind.TYPED, [term], type_name)


def In(element: Term, collection: Term) -> Expr:
    return of_terms(Kind.IN, [element, collection])


def NotIn(element: Term, collection: Term) -> Expr:
    return of_terms(Kind.NOT_IN, [element, collection])


def Sorted(sequence: Term) -> Expr:
    return of_terms(Kind.SORTED, [sequence])


def Distinct(*terms: Term) -> Expr:
    """No two of the terms are equal; or, of one collection, no two of its elements."""
    return of_terms(Kind.DISTINCT, terms if len(terms) == 1 else [terms])


def Disjoint(a: Term, b: Term) -> Expr:
    return of_terms(Kind.DISJOINT, [a, b])

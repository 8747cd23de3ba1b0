"""Terms and formulas, and their operators."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NoReturn, Optional, Union

from . import _native
from .kind import Kind

Tree = tuple[int, Optional[str], tuple["Tree", ...]]  # kind, name, parts
# None is nil, a list or a tuple is a sequence, and a set is a set.
Term = Union["Expr", int, None, Sequence["Term"], Set["Term"]]
# A string is `.sb` text.
Formula = Union["Expr", bool, str]

_KINDS = tuple(Kind)


class Expr:
    """A term, a formula or an entailment. It is immutable, and belongs to no session."""

    __slots__ = ("_tree",)

    def __init__(self, tree: Tree):
        self._tree = tree

    @property
    def kind(self) -> Kind:
        return _KINDS[self._tree[0]]

    @property
    def name(self) -> str:
        """That of a variable, record, predicate or type; an integer's digits; or else ""."""
        return self._tree[1] or ""

    @property
    def parts(self) -> tuple[Expr, ...]:
        return tuple(map(Expr, self._tree[2]))

    def free_variables(self) -> tuple[Expr, ...]:
        """In the order of their first use."""
        return Expr(_native.free_variables(self._tree)).parts

    def substitute(self, terms: Mapping[Expr, Term]) -> Expr:
        """Replaces free variables, all at once, and renames a bound one that is in the way."""
        return Expr(_native.substitute(self._tree, term_tree(list(terms)),
                                       term_tree(list(terms.values()))))

    def same(self, other: Expr) -> bool:
        """Whether the two are written alike; `==` would build an equation."""
        return self._tree == other._tree

    def __str__(self) -> str:
        return _native.text(self._tree)

    __repr__ = __str__

    def __hash__(self) -> int:
        return hash(self._tree)

    def __reduce__(self) -> tuple[type[Expr], tuple[Tree]]:
        return Expr, (self._tree,)

    def __bool__(self) -> bool:
        """`==` and `!=` compare as `same` does, so that expressions can be keys."""
        kind, _, parts = self._tree
        if kind in (Kind.EQ, Kind.NE):
            return (parts[0] == parts[1]) == (kind == Kind.EQ)
        raise TypeError("a formula has no truth value: write &, | and ~ for and, or and not, "
                        "and (a < b) & (b < c) for a < b < c")

    def __eq__(self, other: Term) -> Expr:  # type: ignore[override]
        return self._equation(Kind.EQ, other)

    def __ne__(self, other: Term) -> Expr:  # type: ignore[override]
        return self._equation(Kind.NE, other)

    def _equation(self, kind: Kind, other: Term) -> Expr:
        try:
            return _pair(kind, self, other)
        except TypeError:
            return NotImplemented

    def __lt__(self, other: Term) -> Expr:
        return _pair(Kind.LT, self, other)

    def __le__(self, other: Term) -> Expr:
        return _pair(Kind.LE, self, other)

    def __gt__(self, other: Term) -> Expr:
        return _pair(Kind.GT, self, other)

    def __ge__(self, other: Term) -> Expr:
        return _pair(Kind.GE, self, other)

    def __add__(self, other: Term) -> Expr:
        return _extend(Kind.PLUS, self._tree, term_tree(other))

    def __radd__(self, other: Term) -> Expr:
        return _pair(Kind.PLUS, other, self)

    def __sub__(self, other: Term) -> Expr:
        return _extend(Kind.MINUS, self._tree, term_tree(other))

    def __rsub__(self, other: Term) -> Expr:
        return _pair(Kind.MINUS, other, self)

    def __neg__(self) -> Expr:
        return of_terms(Kind.NEGATE, [self])

    def __abs__(self) -> Expr:
        return of_terms(Kind.ABS, [self])

    def __mul__(self, other: Term | Formula) -> Expr:
        """The product of terms, or the separating conjunction of formulas."""
        if isinstance(other, str) or self._tree[0] >= Kind.TRUE:
            return chain(Kind.STAR, (self, other))
        return _pair(Kind.TIMES, self, other)

    def __rmul__(self, other: Term | Formula) -> Expr:
        if isinstance(other, str) or self._tree[0] >= Kind.TRUE:
            return chain(Kind.STAR, (other, self))
        return _pair(Kind.TIMES, other, self)

    def __floordiv__(self, other: Term) -> Expr:
        return _pair(Kind.DIVIDE, self, other)

    __truediv__ = __floordiv__

    def __mod__(self, other: Term) -> Expr:
        return _pair(Kind.REMAINDER, self, other)

    def __getitem__(self, index: Term) -> Expr:
        return _pair(Kind.ELEMENT, self, index)

    def __iter__(self) -> NoReturn:  # or Python would count through __getitem__ for ever
        raise TypeError("an expression cannot be iterated: see Expr.parts, and In(a, A)")

    def __and__(self, other: Formula) -> Expr:
        return chain(Kind.AND, (self, other))

    def __rand__(self, other: Formula) -> Expr:
        return chain(Kind.AND, (other, self))

    def __or__(self, other: Formula) -> Expr:
        return chain(Kind.OR, (self, other))

    def __ror__(self, other: Formula) -> Expr:
        return chain(Kind.OR, (other, self))

    def __invert__(self) -> Expr:
        return Expr((Kind.NOT, None, (formula_tree(self),)))


def term_tree(term: object) -> Tree:
    if isinstance(term, Expr):
        return term._tree
    if isinstance(term, bool):
        return (Kind.TRUE if term else Kind.FALSE, None, ())
    if isinstance(term, int):
        return (Kind.INTEGER, f"{term:d}", ())
    if term is None:
        return (Kind.NIL, None, ())
    if isinstance(term, (list, tuple)):
        return (Kind.SEQUENCE, None, tuple(map(term_tree, term)))
    if isinstance(term, Set):  # in one order, whatever the hashes of this run
        return (Kind.SET, None, tuple(sorted(map(term_tree, term), key=_native.text)))
    raise TypeError(f"{term!r} is no term")


def formula_tree(formula: object) -> Tree:
    if isinstance(formula, Expr):
        tree = formula._tree
        return (Kind.EQ, None, (tree, term_tree(True))) if tree[0] == Kind.VARIABLE else tree
    if isinstance(formula, str):
        return (Kind.TEXT, formula, ())
    if isinstance(formula, bool):
        return term_tree(formula)
    raise TypeError(f"{formula!r} is no formula")


def of_terms(kind: Kind, terms: Iterable[Term], name: str | None = None) -> Expr:
    return Expr((kind, name, tuple(map(term_tree, terms))))


def _pair(kind: Kind, left: Term, right: Term) -> Expr:
    return Expr((kind, None, (term_tree(left), term_tree(right))))


def _extend(kind: Kind, left: Tree, right: Tree) -> Expr:
    return Expr((kind, None, left[2] + (right,) if left[0] == kind else (left, right)))


def chain(kind: Kind, formulas: Iterable[object]) -> Expr:
    """One flat node, so that a long chain is not a deep tree. There must be a formula."""
    parts: list[Tree] = []
    for tree in map(formula_tree, formulas):
        parts += tree[2] if tree[0] == kind else (tree,)
    return Expr((kind, None, tuple(parts)) if len(parts) > 1 else parts[0])

"""Symbolic states, and the questions that are put to Linnet about them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import linnet
from linnet import And, Exists, Expr, Fresh, Kind, Star, Typed, Var

from source import Place, Type, linnet_type

ATOMS = Kind.POINTS_TO, Kind.CALL, Kind.WITHOUT


@dataclass(frozen=True, eq=False)
class Value:
    type: Type
    term: Expr
    length: Expr | None = None  # of a local array, whose cells go when its block ends


# What a variable holds before it is first assigned. The fields of a new cell are named after it.
UNINITIALISED = Var("uninitialised")


@dataclass(frozen=True, eq=False)
class State:
    """The C variables hold terms over logical variables, which never change their values."""

    store: dict[str, Value] = field(default_factory=dict)
    heap: tuple[Expr, ...] = ()  # cells and calls, separate from one another
    facts: tuple[Expr, ...] = ()
    needs: tuple[Expr, ...] = ()  # for abduction: the branches taken, and what was missing

    def formula(self) -> Expr:
        return And(Star(self.heap), *self.facts)

    def bind(self, name: str, value: Value) -> State:
        return replace(self, store=self.store | {name: value})

    def adding(self, *atoms: Expr) -> State:
        return replace(self, heap=self.heap + atoms)

    def given(self, condition: Expr) -> State:
        return replace(self, needs=(*self.needs, condition)).assume(condition)[0]

    def assume(self, *formulas: Expr) -> list[State]:
        """Adds the formulas, with new names for their existentials: one state for each case."""
        heap, facts, waiting = list(self.heap), list(self.facts), list(formulas)
        while waiting:
            first = waiting.pop(0)
            if first.kind in (Kind.STAR, Kind.AND):
                waiting[:0] = first.parts
            elif first.kind == Kind.EXISTS:
                waiting.insert(0, first.parts[-1].substitute(renaming(first.parts[:-1])))
            elif first.kind == Kind.OR and is_spatial(first):
                so_far = replace(self, heap=tuple(heap), facts=tuple(facts))
                return [state for case in first.parts for state in so_far.assume(case, *waiting)]
            elif first.kind in ATOMS:
                heap.append(name_blanks(first))
            elif not is_trivial(first) and first not in facts:
                facts.append(first)
        return [replace(self, heap=tuple(heap), facts=tuple(facts))]


def renaming(variables: Sequence[Expr]) -> dict[Expr, Expr]:
    return {variable: Fresh(variable.name) for variable in variables}


def is_uninitialised(term: Expr) -> bool:
    return term.name.partition("'")[0] == UNINITIALISED.name


def is_spatial(formula: Expr) -> bool:
    return formula.kind in (Kind.EMP, *ATOMS) or any(map(is_spatial, formula.parts))


def is_trivial(fact: Expr) -> bool:
    return (fact.kind in (Kind.TRUE, Kind.EMP)
            or fact.kind == Kind.EQ and fact.parts[0].same(fact.parts[1]))


def name_blanks(expr: Expr) -> Expr:
    if expr.kind == Kind.VARIABLE:
        return Fresh() if expr.name == "_" else expr
    return linnet.Make(expr.kind, *map(name_blanks, expr.parts), name=expr.name)


class Failure(Exception):
    """Something that had to hold was refuted, or could not be proved."""

    def __init__(self, place: Place, complaint: str, query: str, answer: linnet.Answer):
        self.place, self.complaint, self.query, self.answer = place, complaint, query, answer


class Prover:
    """With `abducing`, what a state lacks is added to its needs instead of being a failure."""

    def __init__(self, session: linnet.Session, abducing: bool = False):
        self.session = session
        self.abducing = abducing

    def entails(self, state: State, goal: Expr) -> bool:
        return self.session.check_entailment(state.formula(), goal).verdict == "valid"

    def prove(self, state: State, goal: Expr, place: Place, complaint: str) -> None:
        """The goal must describe the whole heap."""
        left = state.formula()
        answer = self.session.check_entailment(left, goal)
        if answer.verdict == "valid":
            return
        if answer.model:
            answer = self.session.check_entailment(described(state, goal), goal)
            if self.session.infer_frame(left, goal).verdict == "valid":
                complaint = "memory is leaked"
        raise Failure(place, complaint, f"checkentail {left} |- {goal};", answer)

    def take(self, state: State, unknowns: Sequence[Expr], part: Expr, place: Place,
             complaint: str) -> Iterator[tuple[State, dict[Expr, Expr]]]:
        """Takes `exists unknowns. part` out of the heap, and finds terms for the unknowns."""
        left, goal = state.formula(), Exists(unknowns, part)
        answer = (self.session.abduce if self.abducing else self.session.infer_frame)(left, goal)
        if answer.verdict != "valid" and not self.abducing:
            if answer.model:
                answer = self.session.infer_frame(described(state, goal), goal)
            raise Failure(place, complaint, f"inferframe {left} |- {goal};", answer)
        # A name that Linnet made up is fresh for its query, but perhaps not for the whole function.
        made_up = renaming(answer.fresh)
        needs = state.needs + (() if answer.missing is None else
                               (answer.missing.substitute(made_up),))
        for case in answer.cases:
            frame, names = case.with_witnesses, made_up
            if frame.kind == Kind.EXISTS:
                called = {term: Var(name) for name, term in case.witnesses.items()}
                names = names | {bound: called.get(bound, Fresh(bound.name))
                                 for bound in frame.parts[:-1]}
                frame = frame.parts[-1]
            terms = {unknown: case.witnesses.get(unknown.name, unknown).substitute(names)
                     for unknown in unknowns}
            for rest in State(state.store, needs=needs).assume(frame.substitute(names | terms)):
                yield rest, terms

    def refute(self, state: State, place: Place, complaint: str) -> None:
        """The path must be one that cannot be taken. Abduction just leaves it out."""
        if not self.abducing:
            self.prove(state, linnet.Value(False), place, complaint)

    def require(self, state: State, fact: Expr, place: Place, complaint: str) -> Iterator[State]:
        if self.entails(state, Star(state.heap) & fact):
            yield state
        else:
            yield from (rest for rest, _ in self.take(state, [], fact, place, complaint))


def described(state: State, goal: Expr) -> Expr:
    """The state's formula, such that a counter-model shows the C variables and few others."""
    in_goal, in_state = goal.free_variables(), state.formula().free_variables()
    ghosts = {variable.name for variable in in_goal + in_state}
    formula = And(state.formula(), [
        Typed(Var(f"{name}'now" if name in ghosts else name), linnet_type(value.type)) == value.term
        for name, value in state.store.items() if not is_uninitialised(value.term)])
    logical = [v for v in formula.free_variables() if re.search(r"'(\d+|old)$", v.name)]
    return Exists([variable for variable in logical if variable not in in_goal], formula)

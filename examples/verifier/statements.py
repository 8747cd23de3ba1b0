"""Runs C statements on symbolic states, and checks the loop invariants on the way."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from linnet import Expr, Fresh, Star, Var
from pycparser import c_ast

from contracts import Contract, clauses, located, read_formula
from effects import effects
from expressions import NOTHING, Evaluator, Target, array_call, constant, known
from source import Annotation, Node, Place, Unsupported, place_of, refuse
from state import UNINITIALISED, State, Value, is_uninitialised

LOOPS = c_ast.While, c_ast.For, c_ast.DoWhile


@dataclass(frozen=True, eq=False)
class Exit:
    """How one path leaves a statement."""

    state: State
    by: Literal["end", "break", "continue", "return"] = "end"
    value: Value = NOTHING
    place: Place | None = None  # of a return


class Executor:
    def __init__(self, evaluator: Evaluator, contract: Contract):
        self.evaluator, self.contract = evaluator, contract
        self.source, self.prover = evaluator.source, evaluator.prover

    def run(self, node: Node, state: State, annotations: Sequence[Annotation] = ()) -> list[Exit]:
        if annotations and not isinstance(node, LOOPS):
            raise Unsupported(annotations[0].place, "only a loop can be annotated in a function")
        if node is None or isinstance(node, c_ast.EmptyStatement):
            return [Exit(state)]
        with located(place_of(node)):
            return list(self.exits(node, state, annotations))

    def exits(self, node: Node, state: State, annotations: Sequence[Annotation]) -> Iterator[Exit]:
        match node:
            case c_ast.Compound():
                exits = self.run_all(node.block_items or [], state)
                yield from self.leave_block(node, state, exits)
            case c_ast.DeclList():
                yield from self.run_all(node.decls, state)
            case c_ast.Decl():
                yield from map(Exit, self.declare(node, state))
            case c_ast.If():
                for state, truth in self.evaluator.test(node.cond, state):
                    yield from self.run(node.iftrue if truth else node.iffalse, state)
            case c_ast.For():
                for start in self.run(node.init, state):
                    exits = self.enter_loop(node, start.state, annotations)
                    yield from self.leave_block(node, state, exits)
            case c_ast.While() | c_ast.DoWhile():
                yield from self.enter_loop(node, state, annotations)
            case c_ast.Break():
                yield Exit(state, "break")
            case c_ast.Continue():
                yield Exit(state, "continue")
            case c_ast.Return(expr=None):
                yield Exit(state, "return", place=place_of(node))
            case c_ast.Return():
                for state, value in self.evaluator.evaluate(node.expr, state):
                    for state, value in self.evaluator.convert(node, value, self.contract.returns,
                                                               state):
                        yield Exit(state, "return", value, place_of(node))
            case _:
                yield from (Exit(after) for after, _ in self.evaluator.evaluate(node, state))

    def run_all(self, nodes: Sequence[Node], state: State) -> Iterator[Exit]:
        states = [state]
        annotations: list[Annotation] = []
        for node in [*nodes, None]:
            if annotation := self.source.annotation(node):
                annotations.append(annotation)
                continue
            exits = [exit for state in states for exit in self.run(node, state, annotations)]
            yield from (exit for exit in exits if exit.by != "end")
            states, annotations = [exit.state for exit in exits if exit.by == "end"], []
        yield from map(Exit, states)

    def declare(self, node: Node, state: State) -> Iterator[State]:
        if node.name in state.store:
            raise refuse(node, f"a second meaning for the name '{node.name}'")
        if {"static", "extern"} & set(node.storage):
            raise refuse(node, "a variable that outlives its function")
        if isinstance(node.type, c_ast.ArrayDecl):
            yield self.declare_array(node, state)
            return
        target = Target(node.name, self.source.scalar_type(node))
        state = state.bind(node.name, Value(target.type, UNINITIALISED))
        if node.init is None:
            yield state
            return
        for state, value in self.evaluator.evaluate(node.init, state):
            yield from (after for after, _ in self.evaluator.store(node, target, value, state))

    def declare_array(self, node: Node, state: State) -> State:
        if node.init or not isinstance(node.type.dim, c_ast.Constant):
            raise refuse(node, "an array with an initialiser, or without a number for its size")
        length = constant(node.type.dim).term
        array = Value(self.source.scalar_type(node.type.type) + "*", Fresh(node.name), length)
        return state.bind(node.name, array).adding(array_call(array, "cells", length))

    def leave_block(self, node: Node, outer: State, exits: Iterator[Exit]) -> Iterator[Exit]:
        """Ends the lives of a block's variables. A return keeps them, to be shown in a model."""
        for exit in exits:
            inner = {name: value for name, value in exit.state.store.items()
                     if name not in outer.store}
            arrays = [array_call(value, "cells", value.length)
                      for value in inner.values() if value.length is not None]
            store = {name: value if name in outer.store else Value(value.type, value.term)
                     for name, value in exit.state.store.items()
                     if name in outer.store or exit.by == "return"}
            states = [exit.state] if not arrays else (rest for rest, _ in self.prover.take(
                exit.state, [], Star(arrays), place_of(node), "an array here may lose cells"))
            yield from (replace(exit, state=replace(state, store=store)) for state in states)

    def enter_loop(self, node: Node, state: State,
                   annotations: Sequence[Annotation]) -> Iterator[Exit]:
        """What the invariant does not describe is a frame, which each round must leave as it is."""
        if not annotations:
            raise refuse(node, "a loop without an invariant")
        [clause] = clauses(list(annotations), "invariant")
        names = [name for name, value in state.store.items() if not is_uninitialised(value.term)]
        invariant = read_formula(self.prover.session, clause, self.contract.requires,
                                 names + [ghost.name for ghost in self.contract.ghosts()])
        goal = instance(invariant, names, state)
        frames = [replace(state, heap=())] if self.prover.entails(state, goal) else (
            rest for rest, _ in self.prover.take(state, [], goal, clause.place,
                                                 "the invariant may not hold on entry"))
        _, written = effects(node)
        for frame in frames:
            for name in (name for name in names if name in written):
                value = Value(frame.store[name].type, Fresh(name))
                frame = known(frame.bind(name, value), value)
            for start in frame.assume(instance(invariant, names, frame)):
                for exit in self.run_round(node, start):
                    if exit.by == "continue":
                        goal = Star(instance(invariant, names, exit.state), frame.heap)
                        self.prover.prove(exit.state, goal, clause.place,
                                          "a round may not keep the invariant")
                    else:
                        yield Exit(exit.state) if exit.by == "break" else exit

    def run_round(self, node: Node, state: State) -> Iterator[Exit]:
        """A path that goes on to the next round leaves by "continue"."""
        check = node.cond and c_ast.If(node.cond, None, c_ast.Break(node.coord), node.coord)
        before, after = ((None, check) if isinstance(node, c_ast.DoWhile)
                         else (check, getattr(node, "next", None)))
        for exit in self.run_all([before, node.stmt], state):
            if exit.by in ("break", "return"):
                yield exit
            else:
                yield from (replace(last, by="continue") if last.by == "end" else last
                            for last in self.run(after, exit.state))


def instance(invariant: Expr, names: list[str], state: State) -> Expr:
    return invariant.substitute({Var(name): state.store[name].term for name in names})

"""Evaluates C expressions on symbolic states. Each method yields once for each path."""

import ast
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import linnet
from linnet import Expr, Fresh, Kind, PointsTo, Predicate, Var, nil
from pycparser import c_ast

from contracts import RESULT, Contract
from effects import STEPS, is_access
from source import Node, Source, Type, is_pointer, is_struct, place_of, record_name, refuse
from state import UNINITIALISED, Prover, State, Value, is_uninitialised, renaming

Results = Iterator[tuple[State, Value]]

COMPARISONS: dict[str, Callable[[Expr, Expr], Expr]] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
    ">": operator.gt, ">=": operator.ge}
OPPOSITES = {Kind.EQ: Kind.NE, Kind.NE: Kind.EQ, Kind.LT: Kind.GE, Kind.GE: Kind.LT,
             Kind.GT: Kind.LE, Kind.LE: Kind.GT}
ARITHMETIC: dict[str, Callable[[Expr, Expr], Expr]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul,
    "/": operator.floordiv, "%": operator.mod}


@dataclass(frozen=True, eq=False)
class Target:
    """A variable, or a field of the cell at a pointer."""

    name: str
    type: Type
    pointer: Value | None = None


def integer(number: int) -> Value:
    return Value("int", linnet.Value(int(number)))


ZERO, ONE, NOTHING = integer(0), integer(1), Value("void", nil)


def constant(node: Node) -> Value:
    if node.type == "char" and re.fullmatch(r"'([ -~]|\\[0\\'nrt])'", node.value):
        return integer(ord(ast.literal_eval(node.value)))
    if not node.type.endswith("int"):
        raise refuse(node, f"the constant {node.value}")
    digits = node.value.rstrip("uUlL")
    number = integer(int(digits, 8 if digits[0] == "0" and digits.isdecimal() else 0))
    return replace(number, type="unsigned") if "unsigned" in node.type else number


def is_true(value: Value) -> Expr:
    return value.term != (nil if is_pointer(value.type) else 0)


def branch(state: State, comparison: Expr) -> list[tuple[State, bool]]:
    """A path that cannot be taken stays, and whatever is asked on it is valid."""
    opposite = linnet.Make(OPPOSITES[comparison.kind], *comparison.parts)
    return [(state.given(comparison), True), (state.given(opposite), False)]


def known(state: State, value: Value) -> State:
    """Adds what the type says of a value that comes from elsewhere."""
    bounds = {"unsigned": [value.term >= 0], "bool": [value.term >= 0, value.term <= 1]}
    return state.assume(*bounds.get(value.type, []))[0]


def cell(pointer: Value, fields: Iterable[Expr]) -> Expr:
    return PointsTo(pointer.term, record_name(pointer.type[:-1]), *fields)


def array_call(pointer: Value, suffix: str, length: Expr) -> Expr:
    prefix = record_name(pointer.type[:-1]).removesuffix("cell")
    return Predicate(prefix + suffix)(pointer.term, length)


class Evaluator:
    def __init__(self, source: Source, contracts: dict[str, Contract], prover: Prover):
        self.source, self.contracts, self.prover = source, contracts, prover

    def evaluate(self, node: Node, state: State) -> Results:
        match node:
            case c_ast.Constant():
                yield state, constant(node)
            case _ if isinstance(node, c_ast.ID) or is_access(node):
                for state, target in self.locate(node, state):
                    yield from self.load(node, target, state)
            case c_ast.BinaryOp() if node.op in ARITHMETIC:
                for state, (a, b) in self.evaluate_all([node.left, node.right], state):
                    yield from self.compute(node, node.op, a, b, state)
            case c_ast.BinaryOp() | c_ast.UnaryOp(op="!"):
                yield from ((after, integer(truth)) for after, truth in self.test(node, state))
            case c_ast.UnaryOp(op="-" | "+"):
                for state, value in self.evaluate(node.expr, state):
                    yield from self.compute(node, node.op, ZERO, value, state)
            case c_ast.UnaryOp(op="&", expr=c_ast.ArrayRef()):
                yield from self.address(node.expr, state)
            case c_ast.UnaryOp() if node.op in STEPS:
                for state, old, new in self.update(node.expr, STEPS[node.op], ONE, state):
                    yield state, old if node.op.startswith("p") else new
            case c_ast.Assignment(op="="):
                for state, value in self.evaluate(node.rvalue, state):
                    for state, target in self.locate(node.lvalue, state):
                        yield from self.store(node, target, value, state)
            case c_ast.Assignment():
                for state, value in self.evaluate(node.rvalue, state):
                    for state, _, new in self.update(node.lvalue, node.op[:-1], value, state):
                        yield state, new
            case c_ast.TernaryOp():
                for state, truth in self.test(node.cond, state):
                    yield from self.evaluate(node.iftrue if truth else node.iffalse, state)
            case c_ast.ExprList():
                yield from ((after, values[-1])
                            for after, values in self.evaluate_all(node.exprs, state))
            case c_ast.Cast():
                for state, value in self.evaluate(node.expr, state):
                    yield from self.convert(node, value, self.source.type_of(node.to_type), state)
            case c_ast.FuncCall(name=c_ast.ID()):
                yield from self.call(node, node.name.name, list(node.args or []), state)
            case _:
                raise refuse(node, f"the expression {getattr(node, 'op', type(node).__name__)}")

    def evaluate_all(self, nodes: Sequence[Node],
                     state: State) -> Iterator[tuple[State, list[Value]]]:
        if not nodes:
            yield state, []
            return
        for state, first in self.evaluate(nodes[0], state):
            yield from ((after, [first, *rest])
                        for after, rest in self.evaluate_all(nodes[1:], state))

    def test(self, node: Node, state: State) -> Iterator[tuple[State, bool]]:
        match node:
            case c_ast.UnaryOp(op="!"):
                yield from ((after, not truth) for after, truth in self.test(node.expr, state))
            case c_ast.BinaryOp(op="&&" | "||"):
                for state, truth in self.test(node.left, state):
                    decided = truth == (node.op == "||")
                    yield from [(state, truth)] if decided else self.test(node.right, state)
            case c_ast.BinaryOp() if node.op in COMPARISONS:
                for state, (a, b) in self.evaluate_all([node.left, node.right], state):
                    for state, x, y in self.balance(node, a, b, state):
                        yield from branch(state, COMPARISONS[node.op](x.term, y.term))
            case c_ast.BinaryOp() if node.op not in ARITHMETIC:
                raise refuse(node, f"the operator {node.op}")
            case _:
                for state, value in self.evaluate(node, state):
                    yield from branch(state, is_true(value))

    # ---- Integers and conversions ----

    def convert(self, node: Node, value: Value, kind: Type, state: State) -> Results:
        is_null = value.type == "void*" or value.term.same(ZERO.term)
        if kind in (value.type, "void"):
            yield state, replace(value, type=kind)
        elif kind == "bool":
            yield from ((after, replace(integer(truth), type=kind))
                        for after, truth in branch(state, is_true(value)))
        elif is_pointer(kind) and is_null:
            yield state, Value(kind, nil)
        elif is_pointer(kind) or is_pointer(value.type) or value.type == "void":
            raise refuse(node, f"a conversion from {value.type} to {kind}")
        elif kind == "unsigned":
            yield from ((after, Value(kind, value.term)) for after in self.prover.require(
                state, value.term >= 0, place_of(node), "an unsigned value may wrap around"))
        else:
            yield state, Value(kind, value.term)

    def balance(self, node: Node, a: Value, b: Value,
                state: State) -> Iterator[tuple[State, Value, Value]]:
        """Converts two operands to one type."""
        pointers = sorted((kind for kind in (a.type, b.type) if is_pointer(kind)),
                          key=lambda kind: kind == "void*")
        kind = pointers[0] if pointers else "unsigned" if "unsigned" in (a.type, b.type) else "int"
        for state, x in self.convert(node, a, kind, state):
            yield from ((after, x, y) for after, y in self.convert(node, b, kind, state))

    def compute(self, node: Node, op: str, a: Value, b: Value, state: State) -> Results:
        pointers = [value.type for value in (a, b) if is_pointer(value.type)]
        if op not in ARITHMETIC or any(is_struct(p[:-1]) or p == "void*" for p in pointers):
            raise refuse(node, f"the operator {op} on {a.type} and {b.type}")
        if pointers:
            kind = pointers[0] if len(pointers) == 1 else "int"
            yield state, Value(kind, ARITHMETIC[op](a.term, b.term))
            return
        if op in "/%" and not (b.term.kind == Kind.INTEGER and int(b.term.name) > 0):
            raise refuse(node, "a divisor that is not a positive constant")
        if op == "*" and a.term.free_variables() and b.term.free_variables():
            raise refuse(node, "a product of two variables")
        for state, x, y in self.balance(node, a, b, state):
            # C rounds a quotient towards zero, and Linnet rounds it down.
            for state, usual in branch(state, x.term >= 0) if op in "/%" else [(state, True)]:
                apply = ARITHMETIC[op]
                term = apply(x.term, y.term) if usual else -apply(-x.term, y.term)
                yield from self.convert(node, Value("int", term), x.type, state)

    # ---- Variables and the heap ----

    def address(self, node: Node, state: State) -> Results:
        """The cell that `a[i]`, `*p`, `p->f` or `(*p).f` is about."""
        match node:
            case c_ast.ArrayRef():
                for state, (a, b) in self.evaluate_all([node.name, node.subscript], state):
                    yield from self.compute(node, "+", a, b, state)
            case c_ast.UnaryOp(op="*"):
                yield from self.evaluate(node.expr, state)
            case c_ast.StructRef(type="->"):
                yield from self.evaluate(node.name, state)
            case c_ast.StructRef(name=c_ast.UnaryOp(op="*")):
                yield from self.address(node.name, state)
            case _:
                raise refuse(node, "this kind of access")

    def locate(self, node: Node, state: State) -> Iterator[tuple[State, Target]]:
        if isinstance(node, c_ast.ID):
            if node.name not in state.store:
                raise refuse(node, f"'{node.name}', which is no local variable,")
            yield state, Target(node.name, state.store[node.name].type)
            return
        for state, pointer in self.address(node, state):
            name = node.field.name if isinstance(node, c_ast.StructRef) else "value"
            fields = self.source.fields(pointer.type[:-1])
            if name not in fields or is_struct(pointer.type[:-1]) != hasattr(node, "field"):
                raise refuse(node, f"this access through a value of type {pointer.type}")
            yield state, Target(name, fields[name], pointer)

    def take_cell(self, node: Node, pointer: Value,
                  state: State) -> Iterator[tuple[State, dict[str, Expr]]]:
        """The state without the cell, and the cell's fields."""
        names = list(self.source.fields(pointer.type[:-1]))
        for i, atom in enumerate(state.heap):
            if atom.kind == Kind.POINTS_TO and atom.parts[0].same(pointer.term):
                rest = replace(state, heap=state.heap[:i] + state.heap[i + 1:])
                yield rest, dict(zip(names, atom.parts[1:]))
                return
        unknowns = [Fresh(name) for name in names]
        for rest, terms in self.prover.take(state, unknowns, cell(pointer, unknowns),
                                            place_of(node), "this cell may not be allocated"):
            yield rest, {name: terms[unknown] for name, unknown in zip(names, unknowns)}

    def load(self, node: Node, target: Target, state: State) -> Results:
        found = [(state, state.store[target.name].term)] if target.pointer is None else (
            (rest.adding(cell(target.pointer, fields.values())), fields[target.name])
            for rest, fields in self.take_cell(node, target.pointer, state))
        for state, term in found:
            value = Value(target.type, term)
            if is_uninitialised(term):
                self.prover.refute(state, place_of(node), "this value was never written")
            else:
                yield known(state, value), value

    def store(self, node: Node, target: Target, value: Value, state: State) -> Results:
        for state, value in self.convert(node, value, target.type, state):
            if target.pointer is None:
                yield state.bind(target.name, value), value
                continue
            for rest, fields in self.take_cell(node, target.pointer, state):
                fields[target.name] = value.term
                yield rest.adding(cell(target.pointer, fields.values())), value

    def update(self, node: Node, op: str, operand: Value,
               state: State) -> Iterator[tuple[State, Value, Value]]:
        """Carries out `node op= operand`, and gives the old value and the new."""
        for state, target in self.locate(node, state):
            for state, old in self.load(node, target, state):
                for state, value in self.compute(node, op, old, operand, state):
                    yield from ((after, old, new)
                                for after, new in self.store(node, target, value, state))

    # ---- Calls ----

    def call(self, node: Node, name: str, arguments: list[Node], state: State) -> Results:
        match name, arguments:
            case _ if name in self.contracts:
                yield from self.apply(node, self.contracts[name], arguments, [], state)
            case "malloc", [size]:
                yield from self.allocate(size, state)
            case "free", [argument]:
                for state, pointer in self.evaluate(argument, state):
                    for state, allocated in branch(state, is_true(pointer)):
                        rests = self.free(node, pointer, state) if allocated else [state]
                        yield from ((rest, NOTHING) for rest in rests)
            case "assert", [condition]:
                for state, truth in self.test(condition, state):
                    if truth:
                        yield state, NOTHING
                    else:
                        self.prover.refute(state, place_of(node), "this assertion may fail")
            case "abort" | "exit", _:
                list(self.evaluate_all(arguments, state))  # and the path ends
            case _:
                raise refuse(node, f"a call of '{name}', which has no contract,")

    def apply(self, node: Node, contract: Contract, arguments: list[Node], values: list[Expr],
              state: State) -> Results:
        """`values` are those of the first arguments, which have been evaluated."""
        if len(arguments) != len(contract.parameters):
            raise refuse(node, "a call with the wrong number of arguments")
        if len(values) < len(arguments):
            kind = list(contract.parameters.values())[len(values)]
            for state, value in self.evaluate(arguments[len(values)], state):
                for state, value in self.convert(node, value, kind, state):
                    yield from self.apply(node, contract, arguments, [*values, value.term], state)
            return
        actual = dict(zip(map(Var, contract.parameters), values))
        ghosts = renaming(contract.ghosts())
        for rest, terms in self.prover.take(
                state, list(ghosts.values()), contract.requires.substitute(actual | ghosts),
                place_of(node), f"the precondition of {node.name.name} may not hold"):
            result = Value(contract.returns, Fresh("result"))
            names = actual | {ghost: terms[fresh] for ghost, fresh in ghosts.items()}
            for after in rest.assume(contract.ensures.substitute(names | {RESULT: result.term})):
                yield known(after, result), result

    def sized_type(self, node: Node, state: State) -> Type | None:
        match node:
            case c_ast.UnaryOp(op="sizeof", expr=c_ast.Typename()):
                return self.source.type_of(node.expr)
            case c_ast.UnaryOp(op="sizeof", expr=c_ast.UnaryOp(op="*", expr=c_ast.ID())):
                pointer = state.store.get(node.expr.expr.name)
                return pointer.type[:-1] if pointer and is_pointer(pointer.type) else None
        return None

    def allocate(self, size: Node, state: State) -> Results:
        """One struct, or a block of other cells. Either may fail."""
        factors = list(size) if isinstance(size, c_ast.BinaryOp) and size.op == "*" else [size]
        factors.sort(key=lambda factor: self.sized_type(factor, state) is None)
        pointee = self.sized_type(factors[0], state) or "void"
        if not self.source.fields(pointee) or is_struct(pointee) and len(factors) > 1:
            raise refuse(size, "a size other than sizeof(struct T) or n * sizeof(scalar)")
        pointer = Value(f"{pointee}*", Fresh("new"))
        for state, count in self.evaluate(factors[1], state) if factors[1:] else [(state, ONE)]:
            for state, count in self.convert(size, count, "unsigned", state):
                junk = [Fresh(UNINITIALISED.name) for _ in self.source.fields(pointee)]
                made = [cell(pointer, junk) if len(factors) == 1 else
                        array_call(pointer, "cells", count.term)]
                made += [] if is_struct(pointee) else [array_call(pointer, "block", count.term)]
                yield state, Value(pointer.type, nil)
                yield state.adding(*made), pointer

    def free(self, node: Node, pointer: Value, state: State) -> Iterator[State]:
        if is_struct(pointer.type[:-1]):
            yield from (rest for rest, _ in self.take_cell(node, pointer, state))
        elif pointer.type != "void*":
            length, place = Fresh("length"), place_of(node)
            for rest, terms in self.prover.take(
                    state, [length], array_call(pointer, "block", length), place,
                    "this may not be the start of a block that malloc gave"):
                yield from (rest for rest, _ in self.prover.take(
                    rest, [], array_call(pointer, "cells", terms[length]), place,
                    "some cells of this block may be missing"))

#!/usr/bin/python3
"""Verifies the functions of C files against the contracts in their comments."""

import argparse
import sys
from collections.abc import Iterator

import linnet
from pycparser import c_ast

from contracts import Contract, define, keyword_of, located, read_contract
from expressions import Evaluator
from functions import infer, verify
from source import Annotation, Node, Place, Source, Unsupported, place_of, refuse
from state import Failure, Prover

VERIFIED, REFUTED, UNKNOWN, BAD_INPUT = range(4)  # exit statuses, as the linnet command's


def annotated_functions(source: Source,
                        session: linnet.Session) -> Iterator[tuple[Node, list[Annotation]]]:
    """Each function or prototype, with its clauses. Predicates are defined on the way."""
    waiting: list[Annotation] = []
    for node in [*source.tree.ext, None]:
        annotation = source.annotation(node)
        if annotation and keyword_of(annotation) in ("pred", "lemma"):
            define(session, annotation)
        elif annotation:
            waiting.append(annotation)
        elif isinstance(node, c_ast.FuncDef) or isinstance(node, c_ast.Decl) and isinstance(
                node.type, c_ast.FuncDecl):
            yield node, waiting
            waiting = []
        elif waiting:
            raise Unsupported(waiting[0].place, "a contract must come just before its function")


def describe(failure: Failure, name: str) -> str:
    answer = failure.answer
    if answer.model is None:
        return (f"{failure.place}: {name}: unknown: {failure.complaint} ({answer.reason})\n"
                f"  {failure.query}")
    return f"{failure.place}: {name}: {failure.complaint}\n{answer.model}"


def check_file(path: str, timeout: float) -> set[int]:
    source, session = Source(path), linnet.Session(timeout=timeout)
    with located(Place(path, 1)):
        session.run(source.definitions())
    contracts: dict[str, Contract] = {}
    functions = list(annotated_functions(source, session))
    for node, annotations in functions:
        declaration = node.decl if isinstance(node, c_ast.FuncDef) else node
        if annotations and declaration.name in contracts:
            raise refuse(node, "a second contract")
        if annotations:
            contracts[declaration.name] = read_contract(session, annotations,
                                                        signature(source, declaration))
    bodies = {node.decl.name: node for node, _ in functions if isinstance(node, c_ast.FuncDef)}
    for name in (name for name in contracts if name not in bodies):
        print(f"{path}: {name}: assumed, as it has no body here")
    evaluator = Evaluator(source, contracts, Prover(session))
    return {check_function(evaluator, name, node) for name, node in bodies.items()}


def signature(source: Source, declaration: Node) -> Contract:
    returned = declaration.type.type
    returns = "void" if source.type_of(returned) == "void" else source.scalar_type(returned)
    return Contract(source.parameters(declaration.type), returns, linnet.emp, linnet.emp)


def check_function(evaluator: Evaluator, name: str, function: Node) -> int:
    place, contracts = place_of(function), evaluator.contracts
    try:
        with located(place):
            if name in contracts:
                verify(evaluator, function, contracts[name])
                print(f"{place}: {name}: verified")
            else:
                found = infer(evaluator, function, signature(evaluator.source, function.decl))
                print(f"{place}: {name}: inferred\n"
                      f"  requires {found.requires};\n  ensures {found.ensures};")
                contracts[name] = found
    except Failure as failure:
        print(describe(failure, name))
        return UNKNOWN if failure.answer.model is None else REFUTED
    except Unsupported as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    return VERIFIED


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE.c")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS",
                        help="the limit for each query (default 10)")
    options = parser.parse_args()
    statuses = set()
    for path in options.files:
        try:
            statuses |= check_file(path, options.timeout)
        except Unsupported as error:
            print(error, file=sys.stderr)
            statuses.add(BAD_INPUT)
    return min(statuses, key=[BAD_INPUT, REFUTED, UNKNOWN, VERIFIED].index, default=VERIFIED)


if __name__ == "__main__":
    sys.exit(main())

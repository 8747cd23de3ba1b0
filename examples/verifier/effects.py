"""What a piece of C reads and writes."""

from itertools import permutations

from pycparser import c_ast

from source import Node, refuse

HEAP = "the heap"
STEPS = {"++": "+", "p++": "+", "--": "-", "p--": "-"}  # pycparser's p is for postfix


def is_access(node: Node) -> bool:
    return (isinstance(node, (c_ast.StructRef, c_ast.ArrayRef))
            or isinstance(node, c_ast.UnaryOp) and node.op == "*")


def unordered_operands(node: Node) -> list[Node]:
    """The operands that C may evaluate in any order."""
    match node:
        case c_ast.BinaryOp(op="&&" | "||"):
            return []
        case c_ast.Assignment(op="=") if is_access(node.lvalue):
            return [*node.lvalue, node.rvalue]
        case c_ast.Assignment() | c_ast.BinaryOp() | c_ast.ArrayRef():
            return list(node)
        case c_ast.FuncCall():
            return list(node.args or [])
    return []


def effects(node: Node) -> tuple[set[str], set[str]]:
    """The variables read, and those written. It refuses code whose meaning depends on the order."""
    reads = {node.name} if isinstance(node, c_ast.ID) else {HEAP} if is_access(node) else set()
    writes = {HEAP} if isinstance(node, c_ast.FuncCall) else set()
    if isinstance(node, c_ast.Assignment) or isinstance(node, c_ast.UnaryOp) and node.op in STEPS:
        target = next(iter(node))
        writes.add(target.name if isinstance(target, c_ast.ID) else HEAP)
    found = {child: effects(child) for child in node}
    operands = [found.get(operand) or effects(operand) for operand in unordered_operands(node)]
    for (_, written), (read, also_written) in permutations(operands, 2):
        if written & (read | also_written):
            raise refuse(node, "an expression that may depend on the order of evaluation")
    for read, written in found.values():
        reads, writes = reads | read, writes | written
    return reads, writes

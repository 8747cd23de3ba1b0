"""Reads a C file: its syntax tree, its types, and the annotations in its comments."""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pycparser
from pycparser import c_ast

Node = Any  # of pycparser, which has no type hints
Type = str  # one of INTEGERS, "void" or "struct NAME", then a * for each pointer

# The standard headers are empty here. This is all that is known of them.
HEADERS = "assert.h limits.h stdbool.h stddef.h stdint.h stdio.h stdlib.h string.h".split()
MACROS = ["NULL=((void*)0)", "size_t=unsigned long", "bool=_Bool", "true=1", "false=0"]
LITERAL_OR_COMMENT = r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|/\*(.*?)\*/|//([^\n]*)"""
INTEGERS = "int", "char", "unsigned", "bool"
ANNOTATION = "__annotation_"


@dataclass
class Place:
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


class Unsupported(Exception):
    """Input that is faulty, or outside the C that is handled."""

    def __init__(self, place: object, message: str):
        super().__init__(f"{place}: error: {message}")


@dataclass
class Annotation:
    place: Place
    text: str


def place_of(node: Node) -> Place:
    coord = next(part.coord for part in walk(node) if part.coord)
    return Place(coord.file, coord.line)


def refuse(node: Node, what: str) -> Unsupported:
    return Unsupported(place_of(node), f"{what} is not handled")


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in node:
        yield from walk(child)


def preprocess(path: str) -> str:
    defines = [f"-D{macro}" for macro in MACROS]
    operand = f"./{path}" if path.startswith(("-", "@")) else path
    with tempfile.TemporaryDirectory() as folder:
        for header in HEADERS:
            Path(folder, header).touch()
        run = subprocess.run(["cpp", "-C", "-nostdinc", "-I", folder, *defines, operand],
                             capture_output=True, encoding="utf-8", errors="replace")
    if run.returncode:
        raise Unsupported(path, f"the preprocessor says:\n{run.stderr.rstrip()}")
    return run.stdout


class Source:
    def __init__(self, path: str):
        self.comments: list[str] = []
        text = re.sub(LITERAL_OR_COMMENT, self.replace_comment, preprocess(path), flags=re.S)
        try:
            self.tree = pycparser.CParser().parse(text, path)
        except pycparser.c_parser.ParseError as error:
            place, _, message = str(error).partition(": ")
            raise Unsupported(place, f"cannot parse this C: {message}") from None
        self.typedefs = {node.name: node.type for node in self.tree.ext
                         if isinstance(node, c_ast.Typedef)}
        self.structs: dict[Type, dict[str, Type]] = {}
        for node in walk(self.tree):
            if isinstance(node, c_ast.Typedef) and node not in self.tree.ext:
                raise refuse(node, "a local typedef")
            if isinstance(node, c_ast.Typedef) and isinstance(node.type.type, c_ast.Struct):
                node.type.type.name = node.type.type.name or node.name
            if isinstance(node, c_ast.Struct) and node.decls is not None:
                self.add_struct(node)

    def replace_comment(self, match: re.Match[str]) -> str:
        """An annotation becomes a declaration, so that the parser puts it in its place."""
        comment = match[1] if match[1] is not None else match[2]
        if comment is None:
            return match[0]
        newlines = "\n" * comment.count("\n")
        if not comment.startswith("@"):
            return " " + newlines
        self.comments.append(comment[1:].removesuffix("@"))
        return f" int {ANNOTATION}{len(self.comments) - 1}; {newlines}"

    def annotation(self, node: Node) -> Annotation | None:
        if isinstance(node, c_ast.Decl) and (node.name or "").startswith(ANNOTATION):
            return Annotation(place_of(node), self.comments[int(node.name[len(ANNOTATION):])])
        return None

    def add_struct(self, struct: Node) -> None:
        if not struct.name or self.type_of(struct) in self.structs:
            raise refuse(struct, "a struct without a name of its own")
        for field in struct.decls:
            if field.bitsize or not field.name or self.annotation(field):
                raise refuse(field, "this kind of field")
        self.structs[self.type_of(struct)] = {field.name: self.scalar_type(field)
                                              for field in struct.decls}

    def type_of(self, node: Node) -> Type:
        match node:
            case c_ast.Decl() | c_ast.Typename() | c_ast.TypeDecl():
                return self.type_of(node.type)
            case c_ast.PtrDecl():
                return self.type_of(node.type) + "*"
            case c_ast.Struct():
                return f"struct {node.name}"
            case c_ast.IdentifierType() if node.names[0] in self.typedefs:
                return self.type_of(self.typedefs[node.names[0]])
            case c_ast.IdentifierType() if not {"float", "double"} & set(node.names):
                return next((word.strip("_").lower() for word in
                             ("void", "_Bool", "unsigned", "char") if word in node.names), "int")
        raise refuse(node, "this type")

    def scalar_type(self, node: Node) -> Type:
        """The type of a variable or a field, which must hold one integer or one pointer."""
        found = self.type_of(node)
        if found.startswith("void") or is_struct(found):
            raise refuse(node, f"a value of type {found}")
        return found

    def parameters(self, function: Node) -> dict[str, Type]:
        found = {}
        for node in function.args or []:
            if isinstance(node, c_ast.Decl) and isinstance(node.type, c_ast.ArrayDecl):
                found[node.name] = self.type_of(node.type.type) + "*"
            elif isinstance(node, c_ast.Decl):
                found[node.name] = self.scalar_type(node)
            elif not isinstance(node, c_ast.Typename) or self.type_of(node) != "void":
                raise refuse(node, "a parameter without a name and a type")
        return found

    def fields(self, pointee: Type) -> dict[str, Type]:
        """An integer or a pointer in the heap is a record of one field."""
        if is_pointer(pointee) or pointee in INTEGERS:
            return {"value": pointee}
        return self.structs.get(pointee, {})

    def definitions(self) -> str:
        """As `.sb` text: a record for each struct, and cells and blocks for other pointees."""
        pointees = dict.fromkeys(self.structs)
        for node in walk(self.tree):
            if isinstance(node, (c_ast.PtrDecl, c_ast.ArrayDecl)):
                pointees[self.type_of(node.type)] = None
            if isinstance(node, c_ast.UnaryOp) and isinstance(node.expr, c_ast.Typename):
                pointees[self.type_of(node.expr)] = None  # the operand of a sizeof
        pointees.pop("void", None)
        text = ""
        for pointee in pointees:
            fields = "".join(f"{linnet_type(kind)} {name};"
                             for name, kind in self.fields(pointee).items())
            text += f"data {record_name(pointee)} {{{fields}}};"
            if not is_struct(pointee):
                text += ARRAYS.replace("T", record_name(pointee).removesuffix("_cell"))
        return text


# T_block(a,n) is the right to free the n cells from a. No C expression can reach its header.
ARRAYS = r"""pred T_cells(a,n) := n=0 \/ a->T_cell{_} * T_cells(a+1,n-1);
             data T_header { T_cell start; int length; };
             pred T_block(a,n) := (exists h. h->T_header{a,n} & a!=nil & n>=0);"""


def is_pointer(kind: Type) -> bool:
    return kind.endswith("*")


def is_struct(kind: Type) -> bool:
    return kind.startswith("struct ") and not is_pointer(kind)


def record_name(pointee: Type) -> str:
    name = pointee.removeprefix("struct ").replace("*", "_ptr")
    return name if is_struct(pointee) else f"{name}_cell"


def linnet_type(kind: Type) -> str:
    return record_name(kind[:-1]) if is_pointer(kind) else "int"

"""Generated problems. Each function gives a text whose queries are all valid."""

from typing import Callable

LISTS = """data node { node next; };
pred ls(x,y) := x=y \\/ (exists u. x->node{u} * ls(u,y) & x!=y);
pred lsn(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * lsn(u,y,n-1));
"""


def names(size: int) -> list[str]:
    return [f"x{i}" for i in range(size)] + ["nil"]


def segments(size: int) -> str:
    """A chain of acyclic segments is one list."""
    x = names(size)
    chain = " * ".join(f"ls({x[i]},{x[i + 1]})" for i in range(size))
    return f"{LISTS}checkentail {chain} |- ls(x0,nil);\n"


def counted_segments(size: int) -> str:
    """A chain of segments has the sum of their lengths."""
    x = names(size)
    chain = " * ".join(f"lsn({x[i]},{x[i + 1]},n{i})" for i in range(size))
    total = "+".join(f"n{i}" for i in range(size))
    return f"{LISTS}checkentail {chain} |- lsn(x0,nil,{total});\n"


def sorted_segments(size: int) -> str:
    """A chain of sorted segments whose bounds meet is sorted."""
    x = names(size)
    chain = " * ".join(f"sorted({x[i]},{x[i + 1]},k{i},k{i + 1})" for i in range(size))
    return ("data item { int key; item next; };\n"
            "pred sorted(x,y,a,b) := x=y & a<=b\n"
            "  \\/ (exists k,u. x->item{k,u} * sorted(u,y,k,b) & a<=k);\n"
            f"checkentail {chain} |- sorted(x0,nil,k0,k{size});\n")


def cells(size: int) -> str:
    """A chain of cells is a list of that length."""
    x = names(size)
    chain = " * ".join(f"{x[i]}->node{{{x[i + 1]}}}" for i in range(size))
    return f"{LISTS}checkentail {chain} |- lsn(x0,nil,{size});\n"


def queries(size: int) -> str:
    """Many different queries, each of which needs induction or a lemma."""
    return LISTS + "".join(
        f"checkentail lsn(x,y,n) * y->node{{z}} * lsn(z,nil,{i}) |- lsn(x,nil,n+{i + 1});\n"
        for i in range(size))


# Each with the smaller of its two sizes; the larger is ten times that.
SCALING: list[tuple[str, Callable[[int], str], int]] = [
    ("segments in a chain", segments, 100),
    ("segments with lengths", counted_segments, 100),
    ("sorted segments", sorted_segments, 100),
    ("cells in a chain", cells, 1000),
    ("queries in a file", queries, 100),
]

ONE_QUERY = "(declare-const n Int)\n(assert (> n 0))\n(assert (< n 1))\n(check-sat)\n"


def permuted_cells(size: int) -> str:
    """Without predicates, in the dialect that cvc5 reads: the order of cells does not matter."""
    atoms = [f"(pto x{i} x{i + 1})" for i in range(size)]
    return ("(set-logic QF_ALL)\n(declare-sort Loc 0)\n(declare-heap (Loc Loc))\n"
            + "".join(f"(declare-const x{i} Loc)\n" for i in range(size + 1))
            + f"(assert (sep {' '.join(atoms)}))\n"
            + f"(assert (not (sep {' '.join(reversed(atoms))})))\n(check-sat)\n")

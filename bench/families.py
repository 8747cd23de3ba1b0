"""Generated problems. Each function gives a text whose queries are all valid."""

import random
from typing import Callable

LISTS = """data node { node next; };
pred ls(x,y) := x=y \\/ (exists u. x->node{u} * ls(u,y) & x!=y);
pred lsn(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * lsn(u,y,n-1));
"""

STRUCTURES = """data item { int key; item next; };
pred keys(x,y,s) := x=y & s=[] \\/ (exists k,u,t. x->item{k,u} * keys(u,y,t) & s=[k]+t);
pred holds(x,S) := x=nil & S={} \\/ (exists k,u,T. x->item{k,u} * holds(u,T) & S={k}+T);
pred total(x,n) := x=nil & n=0 \\/ (exists k,u. x->item{k,u} * total(u,n-k));
data cell { int value; };
pred array(a,n) := n=0 \\/ a->cell{_} * array(a+1,n-1);
pred span(a,b) := a=b \\/ a->cell{_} * span(a+1,b);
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


def doubly_linked_segments(size: int) -> str:
    """A chain of acyclic doubly linked segments is one list."""
    x, p = names(size), ["nil"] + [f"p{i}" for i in range(size)]
    chain = " * ".join(f"dll({x[i]},{p[i]},{p[i + 1]},{x[i + 1]})" for i in range(size))
    return ("data link { link next; link prev; };\n"
            "pred dll(first,before,last,after) := first=after & before=last\n"
            "  \\/ (exists u. first->link{u,before} * dll(u,first,last,after)\n"
            "       & first!=after & before!=last);\n"
            f"checkentail {chain} |- dll(x0,nil,{p[size]},nil);\n")


def valued_cells(size: int) -> str:
    x = names(size)
    return " * ".join(f"{x[i]}->item{{v{i},{x[i + 1]}}}" for i in range(size))


def listed(prefix: str, size: int, separator: str = ",") -> str:
    return separator.join(f"{prefix}{i}" for i in range(size))


def sum_of_cells(size: int) -> str:
    """The sum has a variable for each cell."""
    return f"{STRUCTURES}checkentail {valued_cells(size)} |- total(x0,{listed('v', size, '+')});\n"


def sequence_of_cells(size: int) -> str:
    return f"{STRUCTURES}checkentail {valued_cells(size)} |- keys(x0,nil,[{listed('v', size)}]);\n"


def set_of_cells(size: int) -> str:
    return f"{STRUCTURES}checkentail {valued_cells(size)} |- holds(x0,{{{listed('v', size)}}});\n"


def segments_with_contents(size: int) -> str:
    x = names(size)
    chain = " * ".join(f"keys({x[i]},{x[i + 1]},s{i})" for i in range(size))
    return f"{STRUCTURES}checkentail {chain} |- keys(x0,nil,{listed('s', size, '+')});\n"


def elements(size: int) -> str:
    """A list of known numbers has the set of them, in whatever order that is written."""
    rising, falling = (",".join(map(str, numbers)) for numbers in (range(size), range(size)[::-1]))
    return f"{STRUCTURES}checkentail keys(x,nil,[{rising}]) |- holds(x,{{{falling}}});\n"


def adjacent_blocks(size: int) -> str:
    """Blocks that meet are one array, in whatever order they are written."""
    order = random.Random(size).sample(range(size), size)
    blocks = " * ".join(f"span(a{i},a{i + 1})" for i in order)
    return f"{STRUCTURES}checkentail {blocks} |- span(a0,a{size});\n"


def blocks_at_offsets(size: int) -> str:
    order = random.Random(size).sample(range(size), size)
    blocks = " * ".join(f"array(a+{8 * i},8)" for i in order)
    return f"{STRUCTURES}checkentail {blocks} |- array(a,{8 * size});\n"


def optional_cells(size: int) -> str:
    options = [f"(x{i}=nil \\/ x{i}->node{{_}})" for i in range(size)]
    return f"{LISTS}checkentail {' * '.join(options)} |- {' * '.join(reversed(options))};\n"


def cells_with_choices(size: int) -> str:
    """Multiplied out, the left side has 2 to the power of the size disjuncts."""
    left = " * ".join(f"(x{i}->word{{0}} \\/ x{i}->word{{1}})" for i in range(size))
    right = " * ".join(f"x{i}->word{{_}}" for i in range(size))
    return f"data word {{ int bits; }};\ncheckentail {left} |- {right};\n"


def left_disjuncts(size: int) -> str:
    """Each has a variable of its own."""
    left = " \\/ ".join(f"(exists u. x->node{{u}} * lsn(u,nil,{i}))" for i in range(size))
    return f"{LISTS}checkentail {left} |- (exists n. lsn(x,nil,n) & n>0);\n"


def stated_lemmas(size: int) -> str:
    return LISTS + "".join(f"lemma l{i}: x->node{{y}} * lsn(y,z,{i}) |- lsn(x,z,{i + 1});\n"
                           for i in range(size))


def predicates_with_lemmas(size: int) -> str:
    return LISTS + "".join(f"pred p{i}(x,y) := x=y \\/ (exists u. x->node{{u}} * p{i}(u,y));\n"
                           f"lemma l{i}: p{i}(x,y) * p{i}(y,z) |- p{i}(x,z);\n" for i in range(size))


def rounds(size: int) -> str:
    """Two new constants come before each push, check-sat and pop."""
    return "(declare-sort L 0)(declare-heap (L L))\n" + "".join(
        f"(declare-const a{i} L)(declare-const b{i} L)(push 1)(assert (pto a{i} b{i}))"
        f"(assert (not (exists ((u L)) (pto a{i} u))))(check-sat)(pop 1)\n" for i in range(size))


def lets(size: int) -> str:
    chain = "".join(f"(let ((n{i + 1} (+ n{i} 1))) " for i in range(size))
    return f"(declare-const n0 Int)(assert {chain}(< n{size} n0){')' * size})(check-sat)\n"


def sequence_of_size(size: int) -> str:
    return (f"{STRUCTURES}checkentail keys(x,y,vs) & size(vs)={size} |- "
            f"(exists u,ws,w. keys(x,u,ws) * u->item{{w,y}} & vs=ws+[w] & size(ws)={size - 1});\n")


def cell_of_array(size: int) -> str:
    middle = size // 2
    return (f"{STRUCTURES}checkentail array(a,{size}) |- "
            f"array(a,{middle}) * a+{middle}->cell{{_}} * array(a+{middle + 1},{size - middle - 1});\n")


def halves_of_array(size: int) -> str:
    return (f"{STRUCTURES}checkentail array(a+{size // 2},{size // 2}) * array(a,{size // 2}) |- "
            f"span(a,a+{size});\n")


Family = tuple[str, Callable[[int], str], int, int]  # with the two sizes to compare

SIZES: list[Family] = [(name, generate, size, 10 * size) for name, generate, size in [
    ("segments in a chain", segments, 100),
    ("segments with lengths", counted_segments, 100),
    ("sorted segments", sorted_segments, 100),
    ("acyclic doubly linked segments", doubly_linked_segments, 100),
    ("cells in a chain", cells, 1000),
    ("a sum with a variable for each cell", sum_of_cells, 100),
    ("cells and their sequence", sequence_of_cells, 100),
    ("cells and their set", set_of_cells, 100),
    ("segments and their sequences", segments_with_contents, 100),
    ("elements of a sequence and a set", elements, 100),
    ("adjacent blocks", adjacent_blocks, 100),
    ("adjacent blocks at offsets", blocks_at_offsets, 100),
    ("optional cells", optional_cells, 4),
    ("more optional cells", optional_cells, 40),
    ("cells with two possible values", cells_with_choices, 4),
    ("left disjuncts", left_disjuncts, 300),
    ("stated lemmas", stated_lemmas, 300),
    ("predicates with a stated lemma each", predicates_with_lemmas, 300),
    ("queries in a file", queries, 100),
    ("rounds of push and pop with new constants", rounds, 600),
    ("a chain of `let`", lets, 500),
]]

CONSTANTS: list[Family] = [
    ("the last element of a sequence of that size", sequence_of_size, 10, 1000000),
    ("the middle cell of an array of that length", cell_of_array, 10, 4096),
    ("the middle cell of an array of that length", cell_of_array, 10, 2**32),
    ("the halves of an array of that length", halves_of_array, 10, 4096),
    ("the halves of an array of that length", halves_of_array, 10, 2**32),
]

# What a verifier asks at a load, a store or a call, about STRUCTURES.
QUESTIONS = {
    "inferframe": [
        "x->item{k,y} * keys(y,nil,s) |- (exists v,u. x->item{v,u})",
        "keys(x,nil,s) & x!=nil |- (exists v,u. x->item{v,u})",
        "keys(x,y,s) * keys(y,nil,t) * total(z,n) |- keys(x,nil,s+t)",
        "keys(x,y,s) & size(s)>0 |- (exists w,v. w->item{v,y})",
        "holds(x,S) * total(y,n) & k in S |- (exists v,u. x->item{v,u})",
        "array(a,n) & 0<=i & i<n |- a+i->cell{_}",
        "array(a,n) & 0<=m & m<=n |- array(a+m,n-m)"],
    "abduce": [
        "x->item{k,y} |- x->item{k,y} * y->item{_,_}",
        "x->item{k,y} * total(z,n) |- (exists s. keys(x,nil,s))",
        "keys(x,y,s) * keys(z,nil,t) |- (exists r. keys(x,nil,r))",
        "total(x,n) |- (exists v,u. x->item{v,u})",
        "array(a,n) |- a+1->cell{_}",
        "array(a,m) & m<=n |- array(a,n)"]}

IRRELEVANT = ("data bystander { bystander other; int mark; };\n"
              "pred bystanders(x,y) := x=y \\/ (exists u. x->bystander{u,_} * bystanders(u,y));\n")


def irrelevant_atoms(size: int) -> str:
    """Cells and calls of IRRELEVANT, whose variables no problem is likely to have."""
    return " * ".join(f"by_{i}->bystander{{to_{i},mark_{i}}}" if i % 2
                      else f"bystanders(by_{i},to_{i})" for i in range(size))


ONE_QUERY = "(declare-const n Int)\n(assert (> n 0))\n(assert (< n 1))\n(check-sat)\n"


def permuted_cells(size: int) -> str:
    """Without predicates, in the dialect that cvc5 reads: the order of cells does not matter."""
    atoms = [f"(pto x{i} x{i + 1})" for i in range(size)]
    return ("(set-logic QF_ALL)\n(declare-sort Loc 0)\n(declare-heap (Loc Loc))\n"
            + "".join(f"(declare-const x{i} Loc)\n" for i in range(size + 1))
            + f"(assert (sep {' '.join(atoms)}))\n"
            + f"(assert (not (sep {' '.join(reversed(atoms))})))\n(check-sat)\n")

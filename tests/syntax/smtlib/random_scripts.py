"""Random SMT-LIB scripts that are legal and well sorted, made without Linnet's reader."""

import random
from dataclasses import dataclass, field

# Names that mean something in another logic or in another place, and ordinary ones.
NAMES = ["nil", "emp", "sep", "pto", "wand", "select", "|let|", "|exists|", "|a b|", "a",
         "b", "c", "d", "e", "g"]
PAIR = "(declare-datatypes ((Pair 0)) (((pair (fst Int) (snd Bool)))))"
SET, BAG, SEQ = "(Set E)", "(Bag E)", "(Seq E)"

# For each sort, the ways to make a term of it. A word in braces is a term of that sort.
CORE: dict[str, list[str]] = {
    "Bool": ["(not {Bool})", "(and {Bool} {Bool})", "(or {Bool} {Bool})", "(xor {Bool} {Bool})",
             "(=> {Bool} {Bool} {Bool})", "(= {Bool} {Bool})", "(< {Int} {Int} {Int})",
             "(>= {Int} {Int})", "(= {Int} {Int})", "(distinct {Int} {Int} {Int})", "(= {U} {U})",
             "(= {Pair} {Pair})", "(distinct {Pair} {Pair} {Pair})", "(snd {Pair})",
             "((_ is pair) {Pair})"],
    "Int": ["(+ {Int} {Int})", "(- {Int} {Int} {Int})", "(- {Int})", "(* 2 {Int})", "(abs {Int})",
            "(div {Int} (- 2))", "(mod {Int} 3)", "(fst {Pair})"],
    "Pair": ["(pair {Int} {Bool})"],
    "U": [],
}
SETS = {
    "Bool": ["(= {(Set E)} {(Set E)})", "(set.member {E} {(Set E)})",
             "(set.subset {(Set E)} {(Set E)})", "(= (set.card {(Set E)}) {Int})",
             "(set.is_singleton {(Set E)})"],
    SET: ["(set.singleton {E})", "(set.insert {E} {E} {(Set E)})",
          "(set.union {(Set E)} {(Set E)})", "(set.inter {(Set E)} {(Set E)})",
          "(set.minus {(Set E)} {(Set E)})"],
}
BAGS = {
    "Bool": ["(= {(Bag E)} {(Bag E)})", "(bag.member {E} {(Bag E)})",
             "(bag.subbag {(Bag E)} {(Bag E)})", "(= (bag.count {E} {(Bag E)}) {Int})",
             "(> (bag.count {E} {(Bag E)}) 1)", "(>= 0 (bag.count {E} {(Bag E)}))"],
    BAG: ["(bag {E} 2)", "(bag {E} {Int})", "(bag.duplicate_removal {(Bag E)})"]
    + [f"(bag.{name} {{(Bag E)}} {{(Bag E)}})" for name in
       ("union_disjoint", "union_max", "inter_min", "difference_subtract", "difference_remove")],
}
SEQUENCES = {
    "Bool": ["(= {(Seq E)} {(Seq E)})", "(= (seq.len {(Seq E)}) {Int})",
             "(= (seq.nth {(Seq E)} {Int}) {E})", "(seq.contains {(Seq E)} (seq.unit {E}))"]
    + [f"(seq.{name} {{(Seq E)}} {{(Seq E)}})" for name in ("contains", "prefixof", "suffixof")],
    SEQ: ["(seq.unit {E})", "(seq.++ {(Seq E)} {(Seq E)})", "(seq.++ (seq.unit {E}) {(Seq E)})",
          "(seq.rev {(Seq E)})", "(seq.at {(Seq E)} {Int})", "(seq.extract {(Seq E)} {Int} {Int})",
          "(seq.update {(Seq E)} {Int} {(Seq E)})"],
}
LEAVES: dict[str, list[str]] = {
    "Bool": ["true", "false"], "Int": ["0", "1", "2", "(- 1)"], "Pair": ["(pair 0 true)"],
    "U": ["u"], "E": [], SET: ["(as set.empty (Set E))"], BAG: ["(as bag.empty (Bag E))"],
    SEQ: ["(as seq.empty (Seq E))"]}

Symbols = dict[str, tuple[list[str], str]]  # the sorts of the arguments and of the result


@dataclass
class Terms:
    choose: random.Random
    grammar: dict[str, list[str]]
    binds: bool = True  # uses let and ite

    def term(self, sort: str, symbols: Symbols, depth: int) -> str:
        choose = self.choose
        own = [name for name, (arguments, result) in symbols.items()
               if result == sort and (depth > 0 or not arguments)]
        roll = choose.random()
        if depth > 0 and self.binds and roll < 0.1:
            bound = {name: choose.choice(list(self.grammar)) for name in choose.sample(NAMES, 2)}
            pairs = " ".join(f"({name} {self.term(s, symbols, depth - 1)})"
                             for name, s in bound.items())
            inner: Symbols = symbols | {name: ([], s) for name, s in bound.items()}
            return f"(let ({pairs}) {self.term(sort, inner, depth - 1)})"
        if depth > 0 and self.binds and roll < 0.17:
            return self.fill(f"(ite {{Bool}} {{{sort}}} {{{sort}}})", symbols, depth)
        if depth > 0 and roll < 0.8 and self.grammar.get(sort):
            return self.fill(choose.choice(self.grammar[sort]), symbols, depth)
        if not own or (LEAVES[sort] and choose.random() < 0.2):
            return choose.choice(LEAVES[sort])
        name = choose.choice(own)
        if symbols[name][0]:
            operands = " ".join(self.term(s, symbols, depth - 1) for s in symbols[name][0])
            return f"({name} {operands})"
        return f"(as {name} {sort})" if self.binds and choose.random() < 0.3 else name

    def fill(self, template: str, symbols: Symbols, depth: int) -> str:
        text, *holes = template.split("{")
        for hole in holes:
            sort, rest = hole.split("}")
            text += self.term(sort, symbols, depth - 1) + rest
        return text


def pure_script(choose: random.Random) -> str:
    """Declarations, definitions, assertions and checks in any order, between pushes and pops."""
    terms = Terms(choose, CORE)
    is_global = choose.random() < 0.3
    commands = ["(set-option :global-declarations true)" * is_global, "(set-logic UFDTLIA)",
                "(declare-sort U 0)(declare-const u U)(define-sort Second (X Y) Y)", PAIR]
    symbols: Symbols = {}
    levels: list[Symbols] = []

    def spelt(sort: str) -> str:
        return f"(Second Int {sort})" if choose.random() < 0.2 else sort

    for _ in range(24):
        roll, sort = choose.random(), choose.choice(list(CORE))
        name = choose.choice(NAMES)
        if roll < 0.3 and name not in symbols:
            commands.append(f"(declare-fun {name} () {spelt(sort)})")
            symbols[name] = ([], sort)
        elif roll < 0.45 and name not in symbols:
            chosen = choose.sample(NAMES, choose.randint(0, 2))
            bound = {n: choose.choice(list(CORE)) for n in chosen}
            body = terms.term(sort, symbols | {n: ([], s) for n, s in bound.items()}, 2)
            parameters = " ".join(f"({n} {spelt(s)})" for n, s in bound.items())
            commands.append(f"(define-fun {name} ({parameters}) {sort} {body})")
            symbols[name] = (list(bound.values()), sort)
        elif roll < 0.75:
            levels.append(dict(symbols))
            commands.append(f"(push 1)(assert {terms.term('Bool', symbols, 3)})(check-sat)")
        elif levels:
            count = choose.randint(1, len(levels))
            symbols = symbols if is_global else levels[-count]
            del levels[-count:]
            commands.append(f"(pop {count})")
    return "\n".join(commands) + "\n"


def collection_script(choose: random.Random, sort: str) -> str:
    """Some checks about collections of integers or of a declared sort."""
    terms = Terms(choose, {SET: SETS, BAG: BAGS, SEQ: SEQUENCES}[sort], binds=False)
    sorts = {"p": sort, "q": sort, "x": "E", "y": "E", "n": "Int"}
    symbols: Symbols = {name: ([], s) for name, s in sorts.items()}
    element = choose.choice(["(define-sort E () Int)", "(declare-sort E 0)"])
    script = f"(set-logic ALL){element}" + "".join(f"(declare-const {name} {s})"
                                                   for name, s in sorts.items())
    for _ in range(10):
        facts = [terms.fill(choose.choice(terms.grammar["Bool"]), symbols, choose.randint(1, 3))
                 for _ in range(3)]
        signed = " ".join(choose.choice([fact, f"(not {fact})"]) for fact in facts)
        script += f"\n(push 1)(assert (and {signed}))(check-sat)(pop 1)"
    return script + "\n"


@dataclass
class HeapScript:
    """cvc5 takes no push and no recursion with a heap, so each check is also a script alone."""

    choose: random.Random
    commands: list[str] = field(default_factory=list)
    checks: list[str] = field(default_factory=list)

    def location(self) -> str:
        return self.choose.choice(
            ["x", "x", "y", "nil", "(as nil L)", "(as sep.nil L)", "(next r)"])

    def pure(self) -> str:
        return f"({self.choose.choice(['=', 'distinct'])} {self.location()} {self.location()})"

    def heap(self) -> str:
        choose = self.choose
        parts = [choose.choice([f"(pto {self.location()} (cell {self.location()}))"] * 3
                               + [f"(pto {self.location()} r)", f"(link {self.location()})",
                                  f"(even {choose.randint(0, 2)})", "true",
                                  f"(or sep.emp (pto {self.location()} r))",
                                  f"(or {self.pure()} (pto {self.location()} r))"])
                 for _ in range(choose.randint(0, 2))]
        spatial = f"(sep {' '.join(parts)})" if len(parts) > 1 else (parts or ["sep.emp"])[0]
        return choose.choice([spatial, spatial, f"(and {self.pure()} {spatial})",
                              f"(or {self.pure()} {spatial})"])

    def question(self) -> str:
        a, b, c = self.heap(), self.heap(), self.heap()
        return self.choose.choice([
            f"(and {a} (not {b}))", f"(and {a} (not {a}))", f"(and {a} (not (and {b} {c})))",
            f"(and {a} (not (and {a} (or {b} {a}))))", f"(not (= {a} {b}))", f"(=> {a} {b})",
            f"(not (and (=> {a} {b}) (=> {c} {c})))", f"(ite {self.pure()} (not {a}) {b})"])

    def write(self) -> "HeapScript":
        needs: dict[str, list[int]] = {  # each declaration, and those that must come before it
            "(declare-sort L 0)": [],
            "(define-fun-rec even ((n Int)) Bool (or (= n 0) (and (> n 0) (even (- n 2)))))": [],
            "(declare-datatypes ((C 0)) (((cell (next L)))))": [0],
            "(declare-heap (L C))": [2],
            "(declare-const x L)(declare-const y L)(declare-const nil L)": [0],
            "(declare-const r C)": [2],
            "(define-fun-rec link ((a L)) Bool (or (= a y) (pto a r)))": [3, 4, 5]}
        texts, done = list(needs), list[int]()
        while len(done) < len(texts):
            done.append(self.choose.choice([i for i, text in enumerate(texts) if i not in done
                                            and all(j in done for j in needs[text])]))
            self.commands.append(texts[done[-1]])
            if 1 in done and 0 in done and 3 not in done:
                self.commands.append("(push 1)(declare-heap (L Int))(pop 1)")
        del texts[1]
        texts.append("(define-fun even ((n Int)) Bool (or (= n 0) (= n 2)))")
        prelude = "(set-logic QF_ALL)" + "".join(texts).replace("define-fun-rec", "define-fun")
        for _ in range(6):
            assertion = f"(assert {self.question()})(check-sat)"
            self.commands.append(f"(push 1){assertion}(pop 1)")
            self.checks.append(f"{prelude}\n{assertion}\n")
        return self

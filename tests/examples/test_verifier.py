"""The verifier of examples/verifier: its programs, their seeded bugs, and what it must not prove."""

import re

from command import ROOT, CommandTest, Run

VERIFIER = ROOT / "examples/verifier"
PROGRAMS = sorted((VERIFIER / "programs").glob("*.c"))
BUG = re.compile(r"^( *).*// bug: ", re.M)
PRELUDE = r"""#include <stdlib.h>
struct node { int value; struct node *next; };
/*@ pred list(x,vs) := x=nil & vs=[] \/ (exists v,u,ws. x->node{v,u} * list(u,ws) & vs=[v]+ws); */
"""
# Each is a function on one line, and the start of what must be said of it.
RIGHT = """
/*@ ensures result=-3; */ int f(void) { return -7 / 2; }
/*@ ensures result=-1; */ int f(void) { return -7 % 2; }
/*@ ensures result=8+16+97; */ int f(void) { return 010 + 0x10 + 'a'; }
/*@ ensures result=1; */ int f(void) { _Bool b = 5; return b; }
/*@ ensures result=2*n+1; */ int f(int n) { int a = n++; return a + n; }
/*@ requires list(x,vs); ensures list(x,vs); */ int f(struct node *x) { return x && x->value; }
/*@ ensures emp; */ void f(void) { int *a = malloc(3 * sizeof(int)); free(a); free(NULL); }
/*@ requires p->node_ptr_cell{x} * x->node{_,u}; ensures p->node_ptr_cell{u}; */ void f(struct node **p) { struct node *x = *p; *p = (*x).next; free(x); }
/*@ requires p->int_cell{1}; ensures p->int_cell{1} & result>=5; */ int f(int *p) { int i = 0; /*@ invariant i>=0; */ do { if (++i < 5) continue; break; } while (*p); return i; }
/*@ ensures result=3; */ int f(int c) { int a[4]; a[0] = 1; a[3] = 2; if (c) { char b[1]; return a[0] + a[3]; } return 3; }
"""
WRONG = """
allocated: /*@ ensures emp; */ void f(void) { int a[4]; a[4] = 1; }
allocated: /*@ ensures emp; */ void f(void) { int *p; { int a[4]; p = a; } *p = 1; }
start of a block: /*@ ensures emp; */ void f(void) { int a[4]; free(a); }
postcondition: /*@ ensures int_cells(result,4); */ int *f(void) { int a[4]; return a; }
postcondition: /*@ requires k>0; ensures k=1; */ void f(void) { int k = 1; }
leaked: /*@ ensures emp; */ void f(void) { struct node *x = malloc(sizeof *x); }
leaked: /*@ ensures emp; */ void f(void) { int *a = malloc(0 * sizeof(int)); }
leaked: /*@ ensures emp; */ void f(int n) { /*@ invariant emp; */ while (n--) malloc(sizeof(int)); }
leaked: /*@ requires x->node{_,_}; */ void f(struct node *x) { /*@ invariant emp; */ for (;;) return; }
allocated: /*@ requires x->node{_,_}; */ void f(struct node *x) { free(x); free(x); }
allocated: /*@ requires x->node{_,_}; */ int f(struct node *x) { struct node *y = x; free(y); return x->value; }
allocated: /*@ ensures emp; */ void f(void) { int *a = malloc(sizeof(int)); *a = 1; free(a); }
allocated: /*@ ensures emp; */ void f(void) { int *a = malloc(2 * sizeof(int)); if (a) a[-1] = 0; free(a); }
start of a block: /*@ ensures emp; */ void f(void) { int *a = malloc(2 * sizeof(int)); if (a) free(a + 1); }
start of a block: /*@ requires p->int_cell{_}; */ void f(int *p) { free(p); }
never written: /*@ ensures emp; */ int f(int c) { int n; if (c) n = 1; return n; }
never written: /*@ ensures emp; */ int f(void) { struct node *x = malloc(sizeof *x); if (!x) abort(); int v = x->value; free(x); return v; }
never written: /*@ ensures emp; */ int f(int c) { int n; /*@ invariant emp; */ while (c--) n = 1; return n; }
without a result: /*@ ensures emp; */ int f(int c) { if (c) return 1; }
postcondition: /*@ ensures result=0; */ int f(int c) { int n = 0; /*@ invariant emp; */ while (c--) n++; return n; }
postcondition: /*@ ensures result=n; */ int f(int n) { n = 1; return 1; }
postcondition: /*@ requires p->int_cell{_} & p=q; ensures p->int_cell{1}; */ void f(int *p, int *q) { *p = 1; *q = 2; }
postcondition: /*@ requires list(x,as) * list(y,bs); ensures list(x,as) * list(y,bs) & as+bs=bs+as; */ void f(struct node *x, struct node *y) {}
postcondition: /*@ requires list(x,vs); */ void g(struct node *x); /*@ requires list(x,as) * list(y,bs) & vs=as+bs; ensures vs=bs+as; */ void f(struct node *x, struct node *y) { g(x); g(y); }
keep the invariant: /*@ requires p->int_cell{0}; ensures p->int_cell{0}; */ void f(int *p, int c) { /*@ invariant emp; */ while (c--) ++*p; }
keep the invariant: /*@ ensures emp; */ void f(void) { /*@ invariant i<3; */ for (int i = 0; i < 3; i++) continue; }
precondition of g: /*@ requires p->int_cell{_} * q->int_cell{_}; */ void g(int *p, int *q); /*@ requires p->int_cell{_}; */ void f(int *p) { g(p, p); }
wrap around: /*@ ensures emp; */ size_t f(size_t n) { return n - 1; }
wrap around: /*@ ensures result=1; */ int f(unsigned n) { return -1 < n; }
assertion: /*@ ensures emp; */ void f(int n) { assert(n > 0); }
allocated: void f(struct node *x) { free(x); x->value = 1; }
"""
REFUSED = """
order of evaluation: /*@ ensures emp; */ int f(int n) { return n++ + n; }
order of evaluation: /*@ ensures emp; */ int g(void); /*@ ensures emp; */ int f(int *p) { return *p + g(); }
without an invariant: /*@ ensures emp; */ void f(int n) { while (n) n--; }
expression &: /*@ ensures emp; */ void f(int n) { int *p = &n; }
Goto: /*@ ensures emp; */ void f(void) { goto end; end:; }
Switch: /*@ ensures emp; */ void f(int n) { switch (n) {} }
no local variable: int count; /*@ ensures emp; */ void f(void) { count++; }
outlives: /*@ ensures result=0; */ int f(void) { static int n = 0; return n++; }
second meaning: /*@ ensures emp; */ void f(int n) { { int n = 1; } }
initialiser: /*@ ensures emp; */ void f(void) { int a[2] = {1, 2}; }
no contract: int g(void); /*@ ensures emp; */ int f(void) { return g(); }
conversion: /*@ ensures emp; */ int *f(struct node *x) { return (int *)x; }
conversion: /*@ ensures emp; */ void f(void) { struct node *x = malloc(sizeof(int)); }
a size other: /*@ ensures emp; */ void f(void) { struct node *x = malloc(4); }
operator +: /*@ ensures emp; */ void f(struct node *x) { x++; }
operator &: /*@ ensures emp; */ int f(int n) { return n & 1; }
product: /*@ ensures emp; */ int f(int n) { return n * n; }
divisor: /*@ ensures emp; */ int f(int n) { return 1 / n; }
this type: /*@ ensures emp; */ void f(double d) {}
never hold: /*@ requires n<n; */ void f(int n) {}
no value here: /*@ ensures m=n; */ void f(int n) {}
unknown predicate: /*@ requires tree(x); */ void f(struct node *x) {}
expected one: /*@ require emp; */ void f(void) {}
only a loop: /*@ ensures emp; */ void f(void) { /*@ invariant emp; */ return; }
not proved: /*@ lemma all: emp |- list(x,vs); */
cannot parse: void f(void) { int; ) }
"""


class Verifier(CommandTest):
    def verify(self, *files: object, status: int | None) -> Run:
        # Debian's Python has pycparser, whichever one runs the tests.
        return self.call("/usr/bin/python3", "-B", VERIFIER / "verify.py", *map(str, files), status=status)

    def verify_each(self, functions: list[str], status: int) -> list[str]:
        """What is said of each function, which is on line 4 of a file of its own."""
        files = [self.write(f"{i}.c", PRELUDE + line) for i, line in enumerate(functions)]
        run = self.verify(*files, status=status)
        return ["".join(re.findall(rf"^{file}:4:.*", run.stdout + run.stderr, re.M))
                for file in files]

    def test_the_programs_are_c_and_are_verified(self) -> None:
        self.call("cc", "-fsyntax-only", "-Wall", "-Wextra", "-Werror", *PROGRAMS)
        output = self.verify(*PROGRAMS, status=0).stdout
        self.assertEqual(output.count(": verified\n"), 22)

    def test_the_bug_in_each_function_is_refuted_with_a_line_and_a_model(self) -> None:
        seeded = [self.write(program.name, BUG.sub(r"\1", program.read_text()))
                  for program in PROGRAMS if BUG.search(program.read_text())]
        self.call("cc", "-fsyntax-only", *seeded)
        output = self.verify(*seeded, status=1).stdout
        self.assertNotRegex(output, "verified|unknown")
        self.assertEqual(len(re.findall(r"^\w+\.c:\d+: \w+: .*\nstack: ", output, re.M)), 22)

    def test_c_has_its_own_meaning(self) -> None:
        functions = RIGHT.strip().splitlines()
        for function, said in zip(functions, self.verify_each(functions, status=0)):
            self.assertIn("f: verified", said, function)

    def assert_complaints(self, table: str, status: int) -> None:
        rows = [line.split(": ", 1) for line in table.strip().splitlines()]
        for (complaint, function), said in zip(rows, self.verify_each([f for _, f in rows], status)):
            with self.subTest(function):
                self.assertIn(complaint, said)
                self.assertNotIn(": unknown:", said)

    def test_faulty_functions_are_refuted(self) -> None:
        self.assert_complaints(WRONG, status=1)

    def test_what_is_not_handled_is_an_error_with_its_line(self) -> None:
        self.assert_complaints(REFUSED, status=3)
        self.assertIn("absent.c", self.verify("absent.c", status=3).stderr)

    def test_an_inferred_contract_serves_its_callers(self) -> None:
        swap = (VERIFIER / "programs/inferred.c").read_text() + """
            /*@ requires a->int_cell{1} * b->int_cell{2}; ensures a->int_cell{2} * b->int_cell{1}; */
            void right(int *a, int *b) { swap(a, b); }
            /*@ requires a->int_cell{1} * b->int_cell{2}; ensures a->int_cell{1} * b->int_cell{2}; */
            void wrong(int *a, int *b) { swap(a, b); }
            void twice(struct node *x) { drop_second(x); drop_second(x); }"""
        output = self.verify(self.write("swap.c", swap), status=1).stdout
        self.assertRegex(output, r"(?s)right: verified.*wrong: the postcondition.*twice: inferred")

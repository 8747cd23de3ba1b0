"""SMT-LIB end to end: the dialogue over a pipe, the dialects, and agreement with cvc5."""

import random
import select

from command import HARD_SMTLIB, PATIENCE, CommandTest, answers_of

LOCATIONS = "(declare-const x Loc)(declare-const y Loc)(declare-const z Loc)\n"
PLAIN = "(declare-sort Loc 0)(declare-heap (Loc Loc))" + LOCATIONS
INTEGERS = "(declare-heap (Int Int))(declare-const x Int)(declare-const y Int)\n"
RECORDS = ("(declare-sort Loc 0)(declare-sort Key 0)"
           "(declare-datatypes ((Node 0) (Box 0)) (((node (next Loc) (key Key))) ((box (n Int)))))"
           "(declare-heap (Loc Node) (Key Box))(declare-const k Key)" + LOCATIONS)


class Dialogue(CommandTest):
    def converse(self, *turns: tuple[str, str], options: tuple[str, ...] = (),
                 status: int = 0) -> None:
        """Sends each command only after the one before it was answered with the given pattern."""
        process = self.start(*options, "-")
        assert process.stdin and process.stdout
        for command, reply in turns:
            print(command, end="", file=process.stdin, flush=True)
            self.assertTrue(select.select([process.stdout], [], [], PATIENCE)[0], command)
            self.assertRegex(process.stdout.readline(), f"^(?:{reply})\n$", command)
        process.stdin.close()
        self.assertEqual(process.stdout.read(), "")
        self.assertEqual(process.wait(PATIENCE), status)

    def test_push_pop_and_resets(self) -> None:
        self.converse((PLAIN + "(assert (pto x y))(check-sat)", "sat"),
                      ("(push 1)(assert (= x (as nil Loc)))(check-sat)", "unsat"),
                      ("(pop 1)(check-sat)", "sat"),
                      ("(assert false)(check-sat)", "unsat"),
                      ("(reset-assertions)(check-sat)", "sat"),
                      ("(reset)" + INTEGERS + "(assert (< x y x))(check-sat)", "unsat"))

    def test_a_popped_predicate_leaves_no_lemma_behind(self) -> None:
        def ask(base: str) -> str:
            return (f"(push 1)(define-fun-rec p ((a Loc) (b Loc)) Bool (or {base}"
                    " (exists ((u Loc)) (sep (pto a u) (p u b)))))"
                    "(assert (sep (p x y) (p y z)))(assert (not (p x z)))(check-sat)(pop 1)")

        self.converse((PLAIN + ask("(and (= a b) sep.emp)"), "unsat"),
                      (ask("(and (distinct a b) sep.emp)"), "sat"))

    def test_print_success_echo_and_exit(self) -> None:
        self.converse(("(set-option :print-success true)", "success"),
                      ("(declare-const n Int)", "success"),
                      ('(echo "a ""b"" c")', '"a ""b"" c"'),
                      ("(get-info :name)", r'\(:name "Linnet"\)'),
                      ("(get-info :colour)", "unsupported"),
                      ("(exit)(check-sat)", "success"))

    def test_an_error_leaves_the_solver_usable(self) -> None:
        self.converse((PLAIN + "(assert (pto x w))", r'\(error "line 2 column 16: .*w.*"\)'),
                      ("(pop 1)", r'\(error ".*"\)'),
                      ('(assert |a"b|)', r'\(error "[^"]*a""b[^"]*"\)'),
                      ("(assert (sep (pto x y) (pto x z)))(check-sat)", "unsat"), status=3)

    def test_an_error_in_a_file_ends_it(self) -> None:
        run = self.linnet(self.write("a.smt2", "(check-sat)(assert flase)(check-sat)"), status=3)
        self.assertRegex(run.stdout, r'^sat\n\(error ".*"\)\n$')
        self.assertIn("a.smt2:1:20: error: ", run.stderr)

    def test_values_last_until_the_assertions_change(self) -> None:
        self.converse(("(declare-const n Int)(declare-const b Bool)(get-model)", r"\(error .*"),
                      ("(assert (and b (= (+ n 3) 1)))(check-sat)", "sat"),
                      ('(echo "")', '""'),
                      ("(get-value (n (* 2 n) b))",
                       r"\(\(n \(- 2\)\) \(\(\* 2 n\) \(- 4\)\) \(b true\)\)"),
                      ("(assert true)(get-value (n))", r"\(error .*"))

    def test_get_model(self) -> None:
        script = RECORDS + "(assert (pto k (box 7)))(check-sat)(get-model)"
        self.assertRegex(self.linnet("-", stdin=script).stdout,
                         r"(?s)^sat\n\(.*define-fun k \(\) Key.*\(box 7\)")

    def test_reason_unknown(self) -> None:
        self.converse(("(push 1)" + HARD_SMTLIB + "(check-sat)", "unknown"),
                      ("(get-info :reason-unknown)", r"\(:reason-unknown timeout\)"),
                      ("(pop 1)(check-sat)", "sat"),
                      ("(get-info :reason-unknown)", r"\(error .*"), options=("--timeout", "0.3"))

    def test_final_answers_only_the_last(self) -> None:
        script = "(check-sat)\n(assert false)\n(check-sat)\n"
        self.assertEqual(self.linnet("-", stdin=script).stdout, "sat\nunsat\n")
        self.assertEqual(self.linnet("--final", "-", stdin=script).stdout, "unsat\n")

    def test_json_has_only_the_answers(self) -> None:
        answers = self.answers('(set-option :print-success true)(echo "a")(check-sat)(get-model)')
        self.assertEqual([answer["verdict"] for answer in answers], ["sat"])


class Dialects(CommandTest):
    def check(self, prelude: str, *cases: tuple[str, str]) -> None:
        script = prelude + "".join(f"(push 1)(assert {f})(check-sat)(pop 1)\n" for f, _ in cases)
        verdicts = self.linnet("-", stdin=script).stdout.split()
        self.assertEqual(list(zip((formula for formula, _ in cases), verdicts)), list(cases))

    def test_the_spellings_of_emp_and_nil(self) -> None:
        self.check(PLAIN,
                   *[(f"(and (sep {emp} (pto x y)) (not (pto x y)))", "unsat")
                     for emp in ("emp", "sep.emp", "(as emp Loc Loc)", "(_ emp Loc Loc)")],
                   *[(f"(pto (as {nil} Loc) y)", "unsat") for nil in ("nil", "sep.nil")])

    def test_emp_is_about_the_whole_heap(self) -> None:
        self.check(RECORDS, ("(and (sep (_ emp Loc Node) (pto k (box 1))) (not (pto k (box 1))))", "unsat"),
                   ("(and (_ emp Loc Node) (not (_ emp Key Box)))", "unsat"),
                   ("(and (pto k (box 1)) (not (_ emp Loc Node)))", "sat"))

    def test_integer_addresses(self) -> None:
        self.check(INTEGERS, ("(pto 0 1)", "sat"),
                   ("(and (pto x 1) (= x (as sep.nil Int)))", "unsat"),
                   ("(and (sep (pto x 1) (pto (+ y 1) 1)) (= y (- x 1)))", "unsat"))

    def test_a_pure_formula_holds_on_any_heap(self) -> None:
        self.check(PLAIN, ("(and (= x y) (not sep.emp))", "sat"),
                   ("(and (sep (= x y) (pto x y)) (not (pto x y)))", "sat"),
                   ("(and (= x y) (pto x y) (not (pto y x)))", "unsat"),
                   ("(and (sep (pto x y) (pto y z)) (not (sep (distinct x y) (pto x y))))", "unsat"),
                   ("(and (sep (pto x y) (pto y z)) (not (distinct x y)))", "unsat"))

    def test_negated_assertions_make_a_disjunction(self) -> None:
        self.check(PLAIN + "(assert (or sep.emp (pto x y)))(assert (not sep.emp))",
                   ("true", "sat"), ("(not (pto x y))", "unsat"))

    def test_definitions_and_connectives(self) -> None:
        prelude = PLAIN + """(define-fun two ((a Loc) (b Loc)) Bool (sep (pto a b) (pto b a)))
            (define-funs-rec ((even ((a Loc)) Bool) (odd ((a Loc)) Bool))
              ((or (and (= a (as nil Loc)) emp) (exists ((u Loc)) (sep (pto a u) (odd u))))
               (exists ((u Loc)) (sep (pto a u) (even u)))))"""
        self.check(prelude, ("(two x x)", "unsat"),
                   ("(and (sep (pto x y) (even y)) (not (odd x)))", "unsat"),
                   ("(and (odd x) (not (even x)))", "sat"),
                   ("(let ((x y) (y x)) (and (pto x y) (not (pto y x)) (= x y)))", "unsat"),
                   ("(and (pto x (ite (= y z) y z)) (not (pto x z)))", "unsat"),
                   ("(! (and (two x y) (=> (distinct x y) (= x y))) :named both)", "unsat"))

    def test_outside_the_fragment_is_unknown_and_named(self) -> None:
        for formula, construct in [("(wand (pto x y) (pto y x))", "wand"),
                                   ("(and (sep (pto x y) true) (sep (pto y x) true))", "and"),
                                   ("(= (* x y) 6)", "linear")]:
            run = self.linnet("--json", "-", stdin=f"{INTEGERS}(assert {formula})(check-sat)")
            [answer] = answers_of(run)
            self.assertEqual((answer["verdict"], answer["reason"]), ("unknown", "unsupported"))
            self.assertIn(construct, answer["detail"])
            self.assertRegex(run.stderr, f"^-:2:\\d+: warning: .*{construct}")


class AgainstCvc5(CommandTest):
    def test_random_entailments_without_predicates(self) -> None:
        choose = random.Random(7)

        def heap(sort: str, most: int) -> str:
            def term() -> str:
                return choose.choice(["x", "x", "y", "y", "z", f"(as sep.nil {sort})"])

            def pure() -> str:
                return f"({choose.choice(['=', 'distinct'])} {term()} {term()})"

            parts = [f"(pto {term()} {term()})" for _ in range(choose.randint(0, most))]
            parts += [pure()] * (choose.random() < 0.25)
            spatial = f"(sep {' '.join(parts)})" if len(parts) > 1 else (parts or ["sep.emp"])[0]
            return f"(and {pure()} {spatial})" if choose.random() < 0.4 else spatial

        files = []
        for i in range(80):
            sort = choose.choice(["Loc", "Int"])
            prelude = PLAIN if sort == "Loc" else INTEGERS + "(declare-const z Int)"
            denials = "".join(f"(assert (not {heap(sort, 2)}))" for _ in range(choose.randint(0, 2)))
            files.append(self.write(f"{i}.smt2", f"(set-logic QF_ALL){prelude}"
                                    f"(assert {heap(sort, 3)}){denials}(check-sat)"))
        ours = answers_of(self.linnet("--json", *files))
        self.assertEqual({answer["verdict"] for answer in ours}, {"sat", "unsat"})
        for name, answer in zip(files, ours, strict=True):
            self.assertEqual(answer["verdict"], self.call("cvc5", name).stdout.strip(), self.read(name))

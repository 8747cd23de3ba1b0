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

    def test_the_greetings_of_clients(self) -> None:
        self.converse(*[(f"(set-option {option})", "success") for option in (
            ":print-success true", ':diagnostic-output-channel "stdout"', ":produce-models true",
            ":global-declarations true", ":smtlib2_compliant true", ":produce-unsat-cores true")],
            ('(set-option :regular-output-channel "log")', "unsupported"),
            ("(get-option :global-declarations)", "true"), ("(reset)", "success"),
            ("(get-option :global-declarations)", "false"), ("(push 1)", "success"))

    def test_global_declarations_outlast_pop(self) -> None:
        self.converse(("(set-option :global-declarations true)(push 1)" + PLAIN +
                       "(assert (! (pto x y) :named c))(assert (not c))(check-sat)", "unsat"),
                      ("(pop 1)(assert c)(check-sat)", "sat"),
                      ("(reset-assertions)(declare-const x Int)", r"\(error .*already declared.*"),
                      status=3)

    def test_get_assertions(self) -> None:
        self.converse((PLAIN + "(get-assertions)", r"\(\)"),
                      ("(assert (= x |y|))(push 1)(assert false)(pop 1)(get-assertions)",
                       r"\(\(= x \|y\|\)\)"))

    def test_unsat_cores_leave_out_what_is_not_needed(self) -> None:
        idle = "".join(f"(assert (! (> n {-i}) :named idle{i}))" for i in range(40))
        self.converse((PLAIN + "(declare-const n Int)(check-sat)", "sat"),
                      ("(get-unsat-core)", r"\(error .*"),
                      (f"(assert (! (pto x y) :named |the cell|)){idle}(assert (= y z))"
                       "(assert (! (not (pto x z)) :named goal))(check-sat)", "unsat"),
                      ("(get-unsat-core)", r"\(\|the cell\| goal\)"),
                      ("(reset)(declare-const p Bool)(declare-const q Bool)(declare-const r Bool)"
                       "(assert (=> p r))(check-sat-assuming (p q (not r)))", "unsat"),
                      ("(get-unsat-assumptions)", r"\(p \(not r\)\)"),
                      ("(get-unsat-core)", r"\(\)"))

    def test_values_of_records_and_collections(self) -> None:
        self.converse((RECORDS + "(declare-const b Box)(declare-const s (Seq Int))"
                       "(declare-const places (Set Loc))(assert (= (n b) 7))"
                       "(assert (= s (seq.++ (seq.unit 4) (seq.unit (n b)))))"
                       "(assert (= places (set.insert x (set.singleton y))))"
                       "(assert (= x y (as nil Loc)))(check-sat)", "sat"),
                      ("(get-value (b (seq.rev s)))", r"\(\(b \(box 7\)\) \(\(seq.rev s\) "
                       r"\(seq.\+\+ \(seq.unit 7\) \(seq.unit 4\)\)\)\)"),
                      ("(get-value ((seq.nth s 1) (set.card places)))", r".* 7\) .* 1\)\)"),
                      ("(get-value (places (set.minus places places)))",
                       r".*\(set.singleton \(as nil Loc\)\).*\(as set.empty \(Set Loc\)\)\)\)"))

    def test_a_model_has_the_constants_that_no_assertion_mentions(self) -> None:
        script = (RECORDS + "(declare-const b Box)(declare-const |assert| (Bag Int))"
                  + "".join(f"(declare-const n{i} Int)" for i in range(100))
                  + "(assert (= n50 3))(check-sat)(get-value (n50 n51))(get-model)")
        output = self.linnet("-", stdin=script).stdout
        for line in ("((n50 3) (n51 0))", "(define-fun b () Box (box 0))", "(define-fun n99 () Int 0)",
                     "(define-fun |assert| () (Bag Int) (as bag.empty (Bag Int)))"):
            self.assertIn(line, output.splitlines())
        stack = self.answers(script)[0]["model"]["stack"]
        self.assertEqual((len(stack), stack["n50"], stack["b.n"], stack["assert"]), (106, 3, 0, []))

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

    def test_a_definition_before_the_heap_holds_on_it(self) -> None:
        self.check("(define-fun-rec down ((n Int)) Bool (or (= n 0) (down (- n 1))))" + PLAIN,
                   ("(and (down 1) (not sep.emp))", "sat"), ("(and (pto x y) (not (down 1)))", "unsat"))

    def test_a_definition_outside_the_fragment_leaves_nothing_behind(self) -> None:
        option = "(or sep.emp (pto x y))"
        self.check(PLAIN + f"(define-funs-rec ((p () Bool) (q () Bool)) ((sep {option} q) (not p)))",
                   (f"(and (sep {option} (pto y x)) (not (pto y x)))", "sat"))

    def test_a_denied_conjunction(self) -> None:
        self.check(PLAIN + "(assert (sep (pto x y) (pto y z)))",
                   ("(not (and (sep (pto y z) true) (sep (pto x y) true)))", "unsat"),
                   ("(not (and (sep (pto y z) true) (pto x y)))", "sat"))

    def test_long_chains(self) -> None:
        def chain(first: str, step: str, last: str) -> str:
            return f"(let ((a {first})) " + f"(let ((a {step})) " * 7000 + last + ")" * 7001

        self.check(INTEGERS, (chain("x", "(+ a 1)", "(distinct a (+ x 7000))"), "unsat"),
                   (chain("x", "(- 1 a)", "(distinct a x)"), "unsat"),
                   (chain("x", "(- 1 a)", "(= a x)"), "sat"),
                   (chain("(< x y)", "(not a)", "(and a (< y x))"), "unsat"),
                   (chain("(pto x y)", "(sep a sep.emp)", "(and a (not (pto x y)))"), "unsat"))
        steps = "".join(f"(define-fun s{i + 1} () Int (- 1 s{i}))" for i in range(4000))
        run = self.linnet("-", stdin=f"(declare-const s0 Int){steps}(assert (= s0 5))(check-sat)"
                                     "(get-value (s3999))")
        self.assertEqual(run.stdout, "sat\n((s3999 (- 4)))\n")

    def test_the_limit_on_numerals(self) -> None:
        self.check(INTEGERS, (f"(= x {'7' * 100000})", "sat"))
        run = self.linnet("-", stdin=f"(assert (= 1 {'7' * 100001}))", status=3)
        self.assertIn("-:1:14: error: the numeral has more than 100000 digits", run.stderr)

    def test_collections_in_predicates(self) -> None:
        prelude = """(declare-datatype N ((node (next Int) (key Int) (mark Bool))))
            (declare-heap (Int N))(declare-const x Int)(declare-const y Int)
            (declare-const s (Seq Int))(declare-const t (Seq Int))
            (define-fun-rec keys ((a Int) (b Int) (ks (Seq Int))) Bool
              (or (and (= a b) (= ks (as seq.empty (Seq Int))) sep.emp)
                  (exists ((c N) (rest (Seq Int)))
                    (and (= ks (seq.++ (seq.unit (key c)) rest)) (mark c)
                         (sep (pto a c) (keys (next c) b rest))))))"""
        self.check(prelude,
                   ("(and (pto x (node y 3 true)) (not (keys x y (seq.unit 3))))", "unsat"),
                   ("(and (pto x (node y 3 false)) (not (keys x y (seq.unit 3))))", "sat"),
                   ("(and (sep (keys x y s) (keys y 0 t)) (not (keys x 0 (seq.++ s t))))", "unsat"),
                   ("(and (sep (keys x y s) (keys y 0 t)) (not (keys x 0 (seq.++ t s))))", "sat"))

    def test_a_guard_bounds_a_quantifier(self) -> None:
        self.check("(declare-const s (Set Int))(declare-const n Int)(define-fun above ((t (Set Int)))"
                   " Bool (forall ((k Int)) (=> (set.member k t) (< 0 k))))(assert (above s))",
                   ("(and (< 0 n) (not (above (set.insert n s))))", "unsat"),
                   ("(not (above (set.insert n s)))", "sat"),
                   ("(exists ((i Int) (j Int)) (and (set.member i s) (= i (- j)) (set.member j s)))",
                    "unsat"))

    def test_nth_is_any_function_outside_the_sequence(self) -> None:
        self.check("(declare-const s (Seq Int))(declare-const i Int)(assert (= s (seq.unit 4)))",
                   ("(distinct (seq.nth s 0) 4)", "unsat"),
                   ("(distinct (seq.nth s 1) (seq.nth s 2) 0)", "sat"),
                   ("(and (= i 1) (distinct (seq.nth s 1) (seq.nth s i)))", "unsat"))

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

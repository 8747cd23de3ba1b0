"""Verdicts and their evidence, as text and as JSON."""

import re

from command import (BUILD, HARD, INVALID, LISTS, NEEDS_LEMMA, ROOT, VALID, CommandTest,
                     answers_of)

E1 = (ROOT / "examples/e1.sb").read_text()
FRAME = "inferframe ls(x,nil,n) & n>=1 |- (exists last. last->node{nil});\n"


class Verdicts(CommandTest):
    def test_exit_status_tells_the_gravest_verdict(self) -> None:
        for queries, status, verdicts in [
                (VALID + VALID, 0, ["valid", "valid"]),
                (VALID + INVALID, 1, ["valid", "invalid"]),
                (VALID + HARD, 2, ["valid", "unknown"]),
                (HARD + INVALID, 1, ["unknown", "invalid"])]:
            answers = self.answers(LISTS + queries, "--timeout", "0.5", status=status)
            self.assertEqual([answer["verdict"] for answer in answers], verdicts)

    def test_json_of_a_counter_model(self) -> None:
        [answer] = answers_of(self.linnet("--json", self.write("a.sb", LISTS + INVALID), status=1))
        self.assertEqual((answer["file"], answer["line"]), ("a.sb", 3))
        self.assertIsInstance(answer["seconds"], float)
        stack, heap = answer["model"]["stack"], answer["model"]["heap"]
        self.assertEqual((set(stack), stack["n"], len(heap)), ({"x", "n"}, 2, 2))
        second = heap[stack["x"]]["fields"]["next"]
        self.assertEqual(heap[second], {"type": "node", "fields": {"next": "nil"}})

    def test_integers_beyond_a_double_are_strings(self) -> None:
        [answer] = self.answers(f"checkentail n={2**70} & m=5 |- n<m;", status=1)
        self.assertEqual(answer["model"]["stack"], {"n": str(2**70), "m": 5})

    def test_any_file_name_stays_one_json_string(self) -> None:
        name = self.write('a "b" \\ <c>\né.SB', LISTS + VALID)
        self.assertEqual(answers_of(self.linnet("--json", name))[0]["file"], name)
        latin = self.write("caf\udce9.sb", LISTS + VALID)
        self.assertEqual(answers_of(self.linnet("--json", latin))[0]["file"], "caf\ufffd.sb")

    def test_checksat(self) -> None:
        some, none = self.answers(LISTS + "checksat ls(x,x,3);\nchecksat ls(x,y,-1);", status=1)
        self.assertEqual((some["verdict"], len(some["model"]["heap"])), ("sat", 3))
        self.assertEqual(none["verdict"], "unsat")

    def test_unknown_shows_where_the_search_got_stuck(self) -> None:
        # Valid because multiplication commutes, which no linear lemma can say.
        text = LISTS + """pred grid(x,y,a,b) := x=y & a=0 & b>=0
                            \\/ (exists u. ls(x,u,b) * grid(u,y,a-1,b));
                          checkentail grid(x,y,a,b) |- grid(x,y,b,a);"""
        for options, pattern in [
                ((), r"unknown \(\w+\)\n  stuck at: .*\|-.*\n  (unproved|refuted): lemma \w+: .*\|-.*;"),
                (("--json",), r'"stuck": "[^"]*\|-[^"]*", "shapes": \["[^"]*\|-.*'
                              r'"conjectures": \[{"status": "\w+", "lemma": "lemma ')]:
            # A slow machine needs longer to get as far.
            outputs = (self.linnet(*options, "--timeout", seconds, "-", stdin=text, status=2).stdout
                       for seconds in ("0.3", "3", "30"))
            self.assertTrue(any(re.search(pattern, output) for output in outputs), pattern)

    def test_the_same_input_gives_the_same_output(self) -> None:
        files = sorted((ROOT / "examples").glob("*.s[bm]*"))
        outputs = set()
        for jobs in "1", "1", "3":
            run = self.linnet("--show-proof", "--jobs", jobs, "--html", "r.html", *files, status=1)
            outputs.add((run.stdout, run.stderr, self.read("r.html")))
        self.assertEqual(len(outputs), 1)


class Lemmas(CommandTest):
    def test_printed_lemmas_can_be_pasted_back(self) -> None:
        lemmas = re.findall(r"^  (lemma .*;)$", self.linnet("-", stdin=E1).stdout, re.M)
        self.assertTrue(lemmas)
        definitions, query = E1.split("checkentail")
        answers = self.answers(definitions + "\n".join(lemmas) + "checkentail" + query)
        self.assertEqual([a["verdict"] for a in answers], ["valid"] * (len(lemmas) + 1))

    def test_lemmas_in_json_are_valid_entailments(self) -> None:
        [answer] = self.answers(LISTS + NEEDS_LEMMA)
        self.assertTrue(answer["lemmas"])
        self.answers(LISTS + "".join(f"checkentail {lemma};" for lemma in answer["lemmas"]))

    def test_a_users_lemma_serves_later_queries(self) -> None:
        lemma = "lemma last: ls(x,y,n) & n>=1 |- (exists u. ls(x,u,n-1) * u->node{y});\n"
        first, second = self.answers(LISTS + lemma + NEEDS_LEMMA, "--show-proof")
        self.assertEqual((first["kind"], first["name"]), ("lemma", "last"))
        uses = [step.get("uses") for theorem in second["proof"] for step in theorem["steps"]]
        self.assertIn("last", uses)

    def test_a_false_lemma_is_reported_and_not_used(self) -> None:
        claim = "ls(x,nil,n) |- emp;\n"
        run = self.linnet("-", stdin=f"{LISTS}lemma gone: {claim}checkentail {claim}", status=1)
        self.assertIn("-:3: lemma gone: invalid\n", run.stdout)
        self.assertIn("-:4: invalid\n", run.stdout)
        self.assertIn("warning: lemma 'gone' is invalid, and will not be used", run.stderr)

    def test_statistics_count_the_lemmas_by_kind(self) -> None:
        [answer] = self.answers(E1, "--stats")
        stats, kinds = answer["stats"], ("conversion", "split", "combination")
        self.assertEqual(sum(stats[f"used_{kind}"] for kind in kinds), len(answer["lemmas"]))
        self.assertGreater(stats["seconds_search"], 0)
        self.assertRegex(self.linnet("--stats", "-", stdin=E1).stdout, r"z3_calls +\d+\n")


class Evidence(CommandTest):
    def test_a_proof_tree_is_in_the_users_names(self) -> None:
        query = "checkentail first->node{rest} * ls(rest,nil,size) |- ls(first,nil,size+1);"
        output = self.linnet("--show-proof", "-", stdin=LISTS + query).stdout
        self.assertRegex(output, r"proof of query:\n +first->node\{rest\} \* ls\(rest,.*\n +by \S")

    def test_a_frame_completes_the_entailment(self) -> None:
        [answer] = self.answers(LISTS + FRAME)
        self.assertIn("last", answer["cases"][0]["witnesses"])
        self.answers(f"{LISTS}checkentail ls(x,nil,n) & n>=1 |- "
                     f"(exists last. last->node{{nil}}) * ({answer['frame']});"
                     f"checkentail {answer['frame']} |- (exists u. ls(x,u,n-1));")
        self.assertIn(f"  frame: {answer['frame']}\n", self.linnet("-", stdin=LISTS + FRAME).stdout)

    def test_certificates_replay(self) -> None:
        problem = self.write("a.sb", LISTS + NEEDS_LEMMA + INVALID + FRAME + "checksat ls(x,y,-1);")
        self.linnet("--proof", "a.proof", problem, status=1)
        checked = self.call(BUILD / "linnet-check", problem, "a.proof").stdout
        self.assertEqual(re.findall(r"a\.sb:(\d+): proved", checked), ["3", "5", "6"])
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"a.sb", "a.proof"})

    def test_no_stale_certificate_survives(self) -> None:
        self.linnet("--proof", "a.proof", self.write("a.sb", LISTS + VALID))
        self.linnet("--proof", "a.proof", self.write("b.sb", LISTS + INVALID), status=1)
        self.call(BUILD / "linnet-check", "a.sb", "a.proof", status=1)

    def test_a_failed_write_is_an_error_and_keeps_the_old_file(self) -> None:
        problem = self.write("a.sb", E1)
        for option in "--proof", "--html":
            for path in "missing/out", "/dev/full", ".":
                run = self.linnet(option, path, problem, status=3)
                self.assertIn(f"{path}: error: cannot write", run.stderr)
        self.write("old", "old")
        self.call("sh", "-c", 'ulimit -f 0; exec "$0" --proof old a.sb', BUILD / "linnet", status=3)
        self.assertEqual(self.read("old"), "old")
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"a.sb", "old"})

    def test_a_full_standard_output_is_an_error(self) -> None:
        self.call("sh", "-c", '"$0" - >/dev/full', BUILD / "linnet", stdin=LISTS + VALID, status=3)

    def test_graphviz_draws_the_counter_model(self) -> None:
        self.linnet("--dot", "m.dot", "-", stdin=LISTS + VALID + INVALID, status=1)
        picture = self.call("dot", "-Tsvg", "m.dot").stdout
        self.assertEqual(picture.count("<svg"), 1)
        self.assertGreaterEqual(picture.count('class="edge"'), 2)


class Warnings(CommandTest):
    def test_a_predicate_without_a_model(self) -> None:
        for body in ("(exists u. x->node{u} * p(u,n))", "x->node{x} * x->node{nil}",
                     "x->node{x} & x=nil", "n>0 & n<1 \\/ p(x,n-1)", "ls(x,nil,n) & n<0"):
            run = self.linnet("-", stdin=f"{LISTS}pred p(x,n) := {body};\n{VALID}")
            self.assertRegex(run.stderr, r"^-:3:\d+: warning: predicate 'p' has no model\n$", body)
        fine = "pred p(x,n) := n>0 & n<1 \\/ ls(x,nil,n) & n>7;\n"
        self.assertEqual(self.linnet("-", stdin=LISTS + fine + VALID).stderr, "")

    def test_a_query_that_holds_vacuously(self) -> None:
        run = self.linnet("-", stdin=LISTS + "checkentail x->node{y} * x->node{z} |- emp;\n" + VALID)
        self.assertEqual(run.stderr,
                         "-:3:1: warning: valid only because the left side is unsatisfiable\n")

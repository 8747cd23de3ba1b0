"""No output takes the place of work that would be lost."""

from command import BUILD, INVALID, LISTS, VALID, CommandTest

OPTIONS = "--proof", "--dot", "--html"


class Outputs(CommandTest):
    def test_nothing_is_written_when_no_input_could_be_read(self) -> None:
        for source in "missing.sb", self.write("a.sb", "pred ("), self.write("b.smt2", "(oops)"):
            for option in OPTIONS:
                run = self.linnet(option, self.write("old", "earlier output"), source, status=3)
                self.assertEqual(self.read("old"), "earlier output")
                self.assertIn("old: note: not written", run.stderr)

    def test_the_answers_beside_a_fault_are_written(self) -> None:
        self.linnet("--proof", "p", self.write("a.sb", LISTS + VALID + "checkentail q() |- emp;"),
                    status=3)
        self.assertTrue(self.read("p").startswith("linnet-certificates 1\n"))

    def test_a_problem_is_never_replaced(self) -> None:
        source = self.write("source.sb", LISTS + VALID)
        for name, text in [("a.sb", (LISTS + VALID).encode()), ("b.SMT2", b"(half a thought"),
                           ("definitions", LISTS.encode()), ("script", b"(assert true)(check-sat)"),
                           ("faulty.txt", b"pred p( ;\ncheckentail emp |- emp;"),
                           ("wide", (LISTS + VALID).encode("utf-16"))]:
            for option in OPTIONS:
                run = self.linnet(option, self.write(name, text), source, status=3)
                self.assertIn("holds a problem", run.stderr)
                self.assertEqual((self.folder / name).read_bytes(), text)

    def test_other_files_are_replaced(self) -> None:
        source = self.write("source.sb", LISTS + VALID + INVALID)
        for name, text in ("out.sb", "\n"), ("notes", "some other text"):
            self.write(name, text)
            for option in OPTIONS * 2:
                self.linnet(option, name, source, status=1)
                self.assertNotEqual(self.read(name), text)

    def test_the_checker_reports_a_failed_write(self) -> None:
        self.linnet("--proof", "p", self.write("a.sb", LISTS + VALID))
        for arguments in "a.sb p", "--version":
            run = self.call("sh", "-c", f'"$0" {arguments} >/dev/full', BUILD / "linnet-check",
                            status=3)
            self.assertIn("cannot write to standard output", run.stderr)

"""The command linnet-check: its output, exit statuses and limits."""

from command import BUILD, ROOT, CommandTest, Run

PROBLEM = (ROOT / "tests/check/version1/append.sb").read_text()
PROOF = (ROOT / "tests/check/version1/append.proof").read_text()


class Checker(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("a.sb", PROBLEM)
        self.write("a.proof", PROOF)

    def check(self, *arguments: str, status: int = 0, stdin: str = "",
              env: dict[str, str] | None = None) -> Run:
        run = self.call(BUILD / "linnet-check", *arguments, status=status, stdin=stdin, env=env)
        self.assertEqual(run.stdout if status else run.stderr, "")
        return run

    def test_acceptance_names_the_queries(self) -> None:
        self.write("a.sb", PROBLEM + "checkentail emp |- false;\n")
        self.assertEqual(self.check("a.sb", "a.proof").stdout,
                         "a.sb:3: proved\naccepted: 1 of 2 queries proved\n")
        self.assertEqual(self.check("--quiet", "a.sb", "a.proof").stdout, "")

    def test_either_file_may_be_a_pipe(self) -> None:
        self.check("-", "a.proof", stdin=PROBLEM)
        self.check("a.sb", "-", stdin=PROOF)

    def test_the_problem_may_be_in_any_encoding(self) -> None:
        self.check(self.write("A B.SB", PROBLEM.replace("\n", "\r\n").encode("utf-16")), "a.proof")

    def test_a_rejection_names_the_step(self) -> None:
        self.write("a.proof", PROOF.replace("lemma-left", "hypothesis-left"))
        self.assertEqual(self.check("a.sb", "a.proof", status=1).stderr,
                         "a.proof:27: rejected: theorem 2, step 1 (hypothesis-left): "
                         "the hypothesis is not applied to something smaller\n")

    def test_an_empty_proof_is_rejected(self) -> None:
        self.assertIn("no certificate", self.check("a.sb", self.write("b", ""), status=1).stderr)

    def test_a_bad_problem_is_bad_input(self) -> None:
        self.write("a.sb", PROBLEM.replace("* ls(y", "* lz(y"))
        self.assertRegex(self.check("a.sb", "a.proof", status=3).stderr,
                         r"^a\.sb:3:25: error: .*lz.*\n.*\n {26}\^\n$")

    def test_without_z3_nothing_is_checked(self) -> None:
        run = self.check("a.sb", "a.proof", status=2, env={"LINNET_Z3_LIBRARY": "./missing.so"})
        self.assertIn("cannot load Z3", run.stderr)

    def test_limits(self) -> None:
        for option, cause in [("--timeout=1e-9", "time limit"), ("--memory=0.01", "memory limit")]:
            self.assertIn(cause, self.check(option, "a.sb", "a.proof", status=2).stderr)

    def test_usage(self) -> None:
        self.assertIn("Exit status", self.check("--help").stdout)
        self.assertRegex(self.check("--version").stdout, r"^linnet-check \d+\.\d+\.\d+\n$")
        for arguments, cause in [("a.sb", "two files"), ("- -", "only one"),
                                 ("--frob a.sb a.proof", "unknown option --frob"),
                                 ("a.sb a.proof --timeout", "must follow --timeout"),
                                 ("--memory nan a.sb a.proof", "positive number"),
                                 ("a.sb none", "cannot read none"), (". a.proof", "cannot read .")]:
            self.assertIn(cause, self.check(*arguments.split(), status=3).stderr)

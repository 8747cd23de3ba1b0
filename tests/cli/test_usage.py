"""Options, bad input, limits and the terminal."""

import json
import os
import pty
import re
import signal
import subprocess
import time

from command import (HARD, INVALID, LINNET, LISTS, NEEDS_LEMMA, PATIENCE, ROOT, VALID, CommandTest,
                     answers_of)


class Options(CommandTest):
    def test_version(self) -> None:
        self.assertRegex(self.linnet("--version").stdout, r"^linnet \d+\.\d+\.\d+\n$")

    def test_the_manuals_have_every_option(self) -> None:
        options = re.findall(r"^  (--[a-z-]+)", self.linnet("--help").stdout, re.M)
        self.assertIn("--timeout", options)
        man = (ROOT / "man/linnet.1").read_text().replace("\\-", "-")
        page = (ROOT / "docs/command-line.md").read_text()
        self.assertEqual(re.findall(r"^\.TP\n\.BI? (--[a-z-]+)", man, re.M), options)
        self.assertEqual(re.findall(r"^\| `(--[a-z-]+)", page, re.M), options)

    def test_bad_usage_names_the_cause(self) -> None:
        self.write("a.sb", LISTS + VALID)
        for arguments, cause in [
                ("", "no input file"),
                ("--frob a.sb", "unknown option '--frob'"),
                ("-x a.sb", "unknown option '-x'"),
                ("a.sb --timeout", "--timeout needs a value"),
                ("--json=1 a.sb", "--json takes no value"),
                ("--timeout soon a.sb", "not 'soon'"),
                ("--timeout -1 a.sb", "not '-1'"),
                ("--timeout nan a.sb", "not 'nan'"),
                ("--jobs 0 a.sb", "not '0'"),
                ("--memory 1.5 a.sb", "not '1.5'"),
                ("--synthesis=magic a.sb", "auto, farkas or none"),
                ("--proof p a.sb a.sb", "one input file"),
                ("--html ./a.sb a.sb", "would be overwritten"),
                ("--html x --dot x a.sb", "two options"),
                ("--json --dot - a.sb", "nothing else")]:
            run = self.linnet(*arguments.split(), status=3)
            self.assertIn(cause, run.stderr)
            self.assertEqual(run.stdout, "")

    def test_bash_completion(self) -> None:
        def complete(*words: str) -> list[str]:
            script = ('source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
                      '_linnet "$1"; printf "%s\\n" "${COMPREPLY[@]}"')
            return self.call("bash", "-c", script, "-", ROOT / "packaging/linnet.bash", LINNET,
                             *words).stdout.splitlines()

        self.write("my list.sb", "")
        self.assertEqual(complete("--s"), ["--synthesis", "--show-proof", "--stats"])
        self.assertEqual(complete("--synthesis", "=", "f"), ["farkas"])
        self.assertEqual(complete("--json", "my"), ["my list.sb"])


class BadInput(CommandTest):
    def test_an_error_shows_its_line_and_a_caret(self) -> None:
        line = "checkentail ls(x,y,n) |- lst(x,y,n);"
        run = self.linnet("--json", self.write("a.sb", LISTS + line), status=3)
        message, excerpt, caret = run.stderr.splitlines()
        self.assertRegex(message, r"^a\.sb:3:26: error: unknown predicate 'lst'")
        self.assertEqual((excerpt, caret, run.stdout), (line, " " * 25 + "^", ""))

    def test_a_bad_query_does_not_stop_the_others(self) -> None:
        answers = self.answers(LISTS + "checkentail ls(x) |- emp;\n" + VALID, status=3)
        self.assertEqual([(a["line"], a["verdict"]) for a in answers], [(4, "valid")])

    def test_a_file_without_a_query_says_so(self) -> None:
        for text in "", "// nothing\n", LISTS:
            self.assertIn("a.sb: error: no query", self.linnet(self.write("a.sb", text), status=3).stderr)
        self.assertIn("no query", self.linnet(self.write("a.smt2", "(set-logic ALL)")).stderr)

    def test_files_that_cannot_be_read(self) -> None:
        run = self.linnet("missing.sb", ".", status=3)
        self.assertIn("missing.sb: error: cannot read the file: No such file", run.stderr)
        self.assertIn(".: error: cannot read the file: Is a directory", run.stderr)

    def test_the_way_a_file_was_saved_does_not_matter(self) -> None:
        for source in "lists.sb", "append.smt2":
            text = (ROOT / "examples" / source).read_text()
            outputs = {self.linnet(self.write("a b", saved), status=None).stdout for saved in (
                text.encode(), text.encode("utf-8-sig"), text.encode("utf-16"),
                text.replace("\n", "\r\n").encode(), text.replace("\n", "\r").rstrip().encode())}
            self.assertEqual(len(outputs), 1)
            self.assertRegex(outputs.pop(), "valid|unsat")


class Limits(CommandTest):
    def test_timeout(self) -> None:
        first, second = self.answers(LISTS + HARD + VALID, "--timeout", "0.2", status=2)
        self.assertEqual((first["reason"], second["verdict"]), ("timeout", "valid"))

    def test_effort(self) -> None:
        first, second = self.answers(LISTS + HARD + VALID, "--effort", "200000", status=2)
        self.assertEqual((first["reason"], second["verdict"]), ("budget", "valid"))

    def test_effort_counts_as_the_statistics_do(self) -> None:
        ticks = self.answers(LISTS + NEEDS_LEMMA, "--stats")[0]["stats"]["ticks"]
        self.answers(LISTS + NEEDS_LEMMA, "--effort", str(ticks), status=0)
        self.answers(LISTS + NEEDS_LEMMA, "--effort", str(ticks - 1), status=2)

    def test_memory(self) -> None:
        cells = " * ".join(f"x{i}->node{{x{i + 1}}}" for i in range(8000))
        big = f"checkentail {cells} |- ls(x0,x8000,8000);\n"
        answers = self.answers(LISTS + VALID + big, "--memory", "8", status=2)
        self.assertEqual([a.get("reason", a["verdict"]) for a in answers], ["valid", "memory"])

    def test_memory_runs_out_while_reading(self) -> None:
        for text, status in (LISTS + VALID * 40000, 2), ("(assert true)" * 200000 + "(check-sat)", 0):
            for path in self.write("a", text), "-":
                run = self.call("sh", "-c", '"$0" --json --memory 1 "$1" <a', LINNET, path,
                                status=status)
                self.assertEqual([a["reason"] for a in answers_of(run)], ["memory"])

    def test_ctrl_c_keeps_the_answers_so_far(self) -> None:
        process = self.start("--json", "--proof", "p", self.write("a.sb", LISTS + VALID + HARD + VALID))
        assert process.stdout
        self.assertEqual(json.loads(process.stdout.readline())["verdict"], "valid")
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        self.assertEqual([json.loads(line)["reason"] for line in process.stdout], ["interrupted"])
        self.assertEqual(process.wait(PATIENCE), -signal.SIGINT)
        self.assertTrue(self.read("p").startswith("linnet-certificates 1\n"))

    def test_ctrl_c_ends_the_wait_for_input(self) -> None:
        process = self.start("-")
        assert process.stdin and process.stdout
        print("(check-sat)", file=process.stdin, flush=True)
        self.assertEqual(process.stdout.readline(), "sat\n")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(PATIENCE), -signal.SIGINT)


class Terminal(CommandTest):
    def on_terminal(self, *arguments: str, **env: str) -> str:
        ours, theirs = pty.openpty()
        plain = {k: v for k, v in os.environ.items() if k != "NO_COLOR"} | {"TERM": "xterm"}
        subprocess.run([LINNET, *arguments], cwd=self.folder, stdout=theirs, stderr=theirs,
                       env=plain | env, timeout=PATIENCE)
        os.write(theirs, b"\0")
        output = b""
        while not output.endswith(b"\0"):
            output += os.read(ours, 4096)
        os.close(theirs)
        os.close(ours)
        return output.decode()

    def test_colour_only_on_a_terminal_that_wants_it(self) -> None:
        name = self.write("a.sb", LISTS + VALID + "checkentail ls(x) |- emp;")
        self.assertRegex(self.on_terminal(name), r"(?s)\x1b\[[0-9;]+mvalid.*\x1b\[[0-9;]+merror")
        piped = self.linnet(name, status=3)
        for output in (self.on_terminal(name, NO_COLOR="1"), self.on_terminal(name, TERM="dumb"),
                       piped.stdout + piped.stderr):
            self.assertIn("a.sb:3: valid", output)
            self.assertNotIn("\x1b", output)

    def test_progress_only_on_a_terminal(self) -> None:
        files = [self.write("a.sb", LISTS + VALID), self.write("b.sb", LISTS + INVALID)]
        self.assertIn("1/2 files: 1 valid", self.on_terminal(*files))
        self.assertEqual(self.linnet(*files, status=1).stderr,
                         "2 files: 1 valid, 1 invalid, 0 unknown\n")

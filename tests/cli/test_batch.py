"""Many files: on several threads, through GNU Parallel, and on StarExec."""

import json
import os
import re
import shutil
import signal
import time

from command import (BUILD, HARD, HARD_SMTLIB, INVALID, LINNET, LISTS, NEEDS_LEMMA, PATIENCE, ROOT,
                     VALID, CommandTest, answers_of)


class Batch(CommandTest):
    def test_a_bad_file_does_not_stop_the_others(self) -> None:
        files = [self.write("a.sb", LISTS + VALID), self.write("b.sb", "pred ("), "missing.sb",
                 self.write("c.smt2", "(check-sat)")]
        for jobs in "1", "4":
            run = self.linnet("--jobs", jobs, *files, status=3)
            self.assertEqual(run.stdout, "a.sb:3: valid\nc.smt2:1: sat\n")
            self.assertEqual(run.stderr.splitlines()[-1],
                             "4 files: 1 valid, 1 invalid, 0 unknown, 2 files with errors")

    def test_files_share_no_definitions(self) -> None:
        run = self.linnet(self.write("a.sb", LISTS + VALID), self.write("b.sb", VALID), status=3)
        self.assertRegex(run.stderr, r"b\.sb:1:\d+: error: unknown")

    def test_output_is_in_input_order(self) -> None:
        texts = [HARD] + [VALID, INVALID, NEEDS_LEMMA] * 8
        files = [self.write(f"{i}.sb", LISTS + text) for i, text in enumerate(texts)]
        answers = answers_of(self.linnet("--json", "--jobs", "4", "--timeout", "2", *files, status=1))
        self.assertEqual([(a["file"], a["verdict"]) for a in answers],
                         list(zip(files, ["unknown"] + ["valid", "invalid", "valid"] * 8)))

    def test_ctrl_c_stops_every_job(self) -> None:
        hard = self.write("hard.sb", HARD)
        process = self.start("--json", "--jobs", "2", self.write("a.sb", LISTS + VALID), *[hard] * 5)
        assert process.stdout and process.stderr
        self.assertEqual(json.loads(process.stdout.readline())["verdict"], "valid")
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        self.assertEqual([json.loads(line)["reason"] for line in process.stdout], ["interrupted"] * 2)
        self.assertEqual(process.wait(PATIENCE), -signal.SIGINT)
        self.assertIn("interrupted with 3 not begun", process.stderr.read())

    def test_the_gnu_parallel_recipe(self) -> None:
        [recipe] = re.findall(r"```sh\n(find problems .*?)```",
                              (ROOT / "docs/command-line.md").read_text(), re.S)
        (self.folder / "problems").mkdir()
        files = [self.write("problems/a b.sb", LISTS + VALID),
                 self.write("problems/c.smt2", "(check-sat)(assert false)(check-sat)"),
                 self.write("problems/d.sb", LISTS + INVALID)]
        self.write("machines", ":\n")  # this machine, without ssh
        self.call("bash", "-c", recipe, status=None,
                  env={"PATH": f"{BUILD}:{os.environ['PATH']}", "HOME": str(self.folder)})
        answers = map(json.loads, self.read("answers.jsonl").splitlines())
        self.assertEqual([(os.path.normpath(a["file"]), a["verdict"]) for a in answers],
                         list(zip(files, ["valid", "unsat", "invalid"])))

    def test_the_starexec_script(self) -> None:
        (self.folder / "bin").mkdir()
        (self.folder / "bin/linnet").symlink_to(LINNET)
        script = shutil.copy(ROOT / "packaging/starexec_run_default", self.folder / "bin")
        easy = self.write("easy.smt2", "(check-sat)(assert false)(check-sat)")
        self.assertEqual(self.call(script, easy, "out").stdout, "unsat\n")
        limits = {"STAREXEC_WALLCLOCK_LIMIT": "600", "STAREXEC_CPU_LIMIT": "1",
                  "STAREXEC_MAX_MEM": "4000"}
        run = self.call(script, self.write("hard.smt2", HARD_SMTLIB + "(check-sat)"), env=limits)
        self.assertEqual(run.stdout, "unknown\n")

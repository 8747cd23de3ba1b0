"""What the tests of the commands share. ctest sets LINNET_BUILD to the build folder."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LINNET_BUILD", ROOT / "build"))
LINNET = BUILD / "linnet"
PATIENCE = 120  # seconds after which a command counts as hanging

LISTS = """data node { node next; };
pred ls(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * ls(u,y,n-1));
"""
VALID = "checkentail x->node{y} * ls(y,nil,n) |- ls(x,nil,n+1);\n"
INVALID = "checkentail ls(x,nil,n) & n=2 |- x->node{nil};\n"
NEEDS_LEMMA = "checkentail ls(x,y,1000) |- (exists u. ls(x,u,999) * u->node{y});\n"

# Thirty pigeons in twenty-nine holes: valid, and far too much for any case analysis.
_PIGEONS = [f"p{i}" for i in range(30)]
_PAIRS = [(a, b) for i, a in enumerate(_PIGEONS) for b in _PIGEONS[:i]]
HARD = ("checkentail " + " & ".join([f"0<{p} & {p}<30" for p in _PIGEONS]
                                    + [f"{a}!={b}" for a, b in _PAIRS]) + " |- false;\n")
HARD_SMTLIB = ("".join(f"(declare-const {p} Int)(assert (< 0 {p} 30))" for p in _PIGEONS)
               + f"(assert (distinct {' '.join(_PIGEONS)}))\n")

Run = subprocess.CompletedProcess[str]


def answers_of(run: Run) -> list[Any]:
    return [json.loads(line) for line in run.stdout.splitlines()]


class CommandTest(unittest.TestCase):
    """Each test runs its commands in a scratch folder of its own."""

    maxDiff = None

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name: str, text: str | bytes) -> str:
        (self.folder / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return name

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def call(self, *command: str | Path, status: int | None = 0, stdin: str = "",
             env: dict[str, str] | None = None) -> Run:
        run = subprocess.run(command, cwd=self.folder, input=stdin, capture_output=True,
                             encoding="utf-8", timeout=PATIENCE, env=os.environ | (env or {}))
        self.assertNotIn("Sanitizer", run.stderr)
        self.assertNotIn("runtime error", run.stderr)
        if status is not None:
            self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run

    def linnet(self, *arguments: str | Path, status: int | None = 0, stdin: str = "") -> Run:
        return self.call(LINNET, *arguments, status=status, stdin=stdin)

    def answers(self, text: str, *options: str, status: int = 0) -> list[Any]:
        return answers_of(self.linnet("--json", *options, "-", stdin=text, status=status))

    def start(self, *arguments: str) -> subprocess.Popen[str]:
        process = subprocess.Popen([LINNET, *arguments], cwd=self.folder, encoding="utf-8",
                                   stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

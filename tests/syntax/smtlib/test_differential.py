"""Linnet against cvc5 and Z3 on random scripts. Unlike the prover's own property tests, the other
side here does not share Linnet's reader. LINNET_SEED draws other scripts."""

import os
import random
import re
from collections import Counter

from command import CommandTest
from random_scripts import BAG, SEQ, SET, HeapScript, collection_script, pure_script

SEED = int(os.environ.get("LINNET_SEED", "1"))
CVC5 = "cvc5", "--strings-exp", "--rlimit-per=20000"
INCREMENTAL_CVC5 = *CVC5, "--incremental"


class Differential(CommandTest):
    def ours(self, scripts: list[str]) -> list[list[str]]:
        text = "".join(f'{script}(echo "end")(reset)\n' for script in scripts)
        output = self.linnet("--effort", "300000", "-", stdin=text).stdout
        return [part.split() for part in output.split('"end"')[:-1]]

    def theirs(self, command: tuple[str, ...], scripts: list[str]) -> list[list[str]]:
        """Each has a process of its own, as cvc5's reset keeps too much."""
        return [self.call(*command, self.write("a.smt2", script)).stdout.split()
                for script in scripts]

    def compare(self, scripts: list[str], ours: list[list[str]], theirs: list[list[str]],
                least_share: float) -> None:
        agreed: Counter[str] = Counter()
        for script, mine, other in zip(scripts, ours, theirs, strict=True):
            for number, (a, b) in enumerate(zip(mine, other, strict=True), 1):
                self.assertNotEqual({a, b}, {"sat", "unsat"}, f"{a} at check {number}:\n{script}")
                agreed[a if a == b else "unknown"] += 1
        total = agreed.total()
        self.assertGreater(min(agreed["sat"], agreed["unsat"]), total / 10, agreed)
        self.assertGreaterEqual(agreed["sat"] + agreed["unsat"], least_share * total, agreed)

    def test_commands_in_any_order(self) -> None:
        choose = random.Random(SEED)
        scripts = [pure_script(choose) for _ in range(25)]
        ours = self.ours(scripts)
        self.compare(scripts, ours, self.theirs(INCREMENTAL_CVC5, scripts), 0.9)
        # Z3 knows no such logic, and reads |let| as let.
        for_z3 = [re.sub(r"\|(let|exists)\|", r"\1.1", script.replace("(set-logic UFDTLIA)", ""))
                  for script in scripts]
        self.compare(scripts, ours, self.theirs(("z3",), for_z3), 0.9)

    def test_heaps(self) -> None:
        choose = random.Random(SEED)
        scripts = [HeapScript(choose).write() for _ in range(12)]
        ours = self.ours(["\n".join(script.commands) for script in scripts])
        checks = [check for script in scripts for check in script.checks]
        self.compare(checks, [[verdict] for verdicts in ours for verdict in verdicts],
                     self.theirs(CVC5, checks), 0.8)

    def test_collections(self) -> None:
        for sort in SET, BAG, SEQ:
            with self.subTest(sort):
                choose = random.Random(SEED)
                scripts = [collection_script(choose, sort) for _ in range(6)]
                theirs = self.theirs(INCREMENTAL_CVC5, scripts)
                self.compare(scripts, self.ours(scripts), theirs, 0.7)

"""Runs the examples of the README and the manual.

A code block whose first line is a comment with just a file name is saved under that name. In a
`console` block each `$` line is run, and must print what follows it; `...` stands for any text.
"""

import os
import re
from pathlib import Path

from command import BUILD, ROOT, CommandTest


class Manual(CommandTest):
    def run_page(self, page: Path) -> int:
        env = {"PATH": f"{BUILD}:{os.environ['PATH']}", "CPATH": str(ROOT / "include"),
               "LIBRARY_PATH": str(BUILD), "LD_LIBRARY_PATH": str(BUILD)}
        count = 0
        for language, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.M | re.S):
            if name := re.match(r"(?://|;) ([\w-]+\.\w+)\n", block):
                self.write(name[1], block)
            if language != "console":
                continue
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                output = self.call("bash", "-c", f"exec 2>&1; {command}", status=None, env=env).stdout
                pattern = ".*".join(map(re.escape, re.split(r"(?m)^ *\.\.\.\n|\.\.\.", shown)))
                self.assertRegex(output, f"(?s)\\A{pattern}\\Z", command)
                count += 1
        return count

    def test_every_example_prints_what_is_shown(self) -> None:
        (self.folder / "examples").symlink_to(ROOT / "examples")
        (self.folder / "build").symlink_to(BUILD)
        count = 0
        for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
            with self.subTest(page.name):
                count += self.run_page(page)
        self.assertGreater(count, 10)

    def test_links_lead_somewhere(self) -> None:
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_the_api_pages_name_every_function(self) -> None:
        header = re.sub("//.*", "", (ROOT / "include/linnet.h").read_text())
        for page in "docs/api.md", "man/liblinnet.3":
            named = set(re.findall(r"linnet_\w+", (ROOT / page).read_text()))
            self.assertEqual(set(re.findall(r"\b(linnet_\w+)\(", header)) - named, set(), page)

"""Runs the examples of a page of the manual.

A code block whose first line is a comment with just a file name is saved under that name. In a
`console` block each `$` line is run, and must print what follows it; `...` stands for any text.
"""

import os
import re
import shutil
from pathlib import Path

from command import ROOT, CommandTest

FILE_NAME = r"(?://|;|#|\(\*) ([\w-]+\.\w+)(?: \*\))?\n"


class PageTest(CommandTest):
    def run_page(self, page: Path, env: dict[str, str]) -> int:
        """Gives the number of commands."""
        count = 0
        for language, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.M | re.S):
            if name := re.match(FILE_NAME, block):
                self.write(name[1], block)
            if language != "console":
                continue
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                run = self.call("bash", "-c", f"exec 2>&1; {command}", status=None, env=env)
                pattern = ".*".join(map(re.escape, re.split(r"(?m)^ *\.\.\.\n|\.\.\.", shown)))
                self.assertRegex(run.stdout, f"(?s)\\A{pattern}\\Z", command)
                count += 1
        return count

    def clone_sources(self) -> str:
        """The URL of a repository of the sources as they are now, committed or not."""
        shutil.copytree(ROOT, self.folder / "origin",
                        ignore=shutil.ignore_patterns(".git", "build", "build-*", "_build"))
        for command in ("init --quiet --initial-branch main", "add .",
                        "-c user.name=test -c user.email=test@example.invalid commit -q -m All"):
            self.call("git", "-C", "origin", *command.split(),
                      env={"GIT_CONFIG_GLOBAL": os.devnull})
        return f"{self.folder.as_uri()}/origin"

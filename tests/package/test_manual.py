"""Runs the examples of the README and the manual."""

import os
import re

from command import BUILD, ROOT
from pages import PageTest

# The tests of the bindings run these pages, from an installation.
INSTALLED = "python.md", "ocaml.md"


class Manual(PageTest):
    def test_every_example_prints_what_is_shown(self) -> None:
        (self.folder / "examples").symlink_to(ROOT / "examples")
        (self.folder / "build").symlink_to(BUILD)
        env = {"PATH": f"{BUILD}:{os.environ['PATH']}", "CPATH": str(ROOT / "include"),
               "LIBRARY_PATH": str(BUILD), "LD_LIBRARY_PATH": str(BUILD),
               "PYTHONDONTWRITEBYTECODE": "1"}
        count = 0
        for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
            with self.subTest(page.name):
                count += 0 if page.name in INSTALLED else self.run_page(page, env)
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

"""The OCaml library, installed by dune on an installed liblinnet: its tests, and its page."""

import re
import shutil

from command import BUILD, ROOT, CommandTest
from pages import PageTest

HEADER = (ROOT / "include/linnet.h").read_text()
BINDING = ROOT / "bindings/ocaml"


class Dune(PageTest):
    def test_clients_run_from_an_installation(self) -> None:
        work = self.folder / "_work"  # dune passes over a folder with such a name
        prefix = work / "prefix"
        self.call("cmake", "--install", BUILD, "--prefix", prefix)
        [description] = prefix.rglob("linnet.pc")
        env = {"PKG_CONFIG_PATH": str(description.parent), "OCAMLPATH": str(prefix / "ocaml"),
               "LD_LIBRARY_PATH": str(description.parents[1])}
        shutil.copytree(BINDING, work / "library", ignore=shutil.ignore_patterns("_build"))
        self.call("dune", "build", "--root", work / "library", "@install", env=env)
        self.call("dune", "install", "--root", work / "library", "--prefix", prefix,
                  "--libdir", prefix / "ocaml", env=env)
        shutil.rmtree(work / "library")

        self.assertGreater(self.run_page(ROOT / "docs/ocaml.md", env), 0)

        shutil.copytree(ROOT / "tests/bindings/ocaml", work / "tests")
        (work / "tests/dune-project").write_text("(lang dune 2.9)\n")
        run = self.call("dune", "exec", "--root", work / "tests", "./test_linnet.exe", env=env)
        self.assertRegex(run.stdout, r"\d\d tests passed")


class Mirror(CommandTest):
    def test_the_kinds_and_the_version_are_those_of_the_header(self) -> None:
        variant = re.findall(r"type kind =\n([^=]*)\n\n", (BINDING / "src/native.ml").read_text())
        self.assertEqual([(name, str(i)) for i, name in enumerate(re.findall(r"\w+", variant[0]))],
                         re.findall(r"LINNET_EXPR_(\w+) = (\d+)", HEADER))
        [version] = re.findall(r'#define LINNET_VERSION "(.*)"', HEADER)
        for name in "dune-project", "linnet.opam":
            self.assertIn(version, (BINDING / name).read_text())

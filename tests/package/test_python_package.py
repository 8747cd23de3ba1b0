"""The Python package as pip builds it from a git URL, and its page of the manual."""

import os
import sys

from command import ROOT
from pages import PageTest


class Pip(PageTest):
    def test_the_manual_runs_from_an_installation(self) -> None:
        # Debian's pip, with no network. Optimising would only make the build slow.
        site = self.folder / "site"
        self.call("/usr/bin/python3", "-m", "pip", "install", "--no-build-isolation", "--no-index",
                  "--no-cache-dir", "--target", site, f"git+{self.clone_sources()}",
                  env={"CMAKE_BUILD_TYPE": "None", "PYTHONPATH": ""})
        self.assertTrue((site / "linnet/py.typed").is_file())
        # The same files serve the Python that runs these tests, which may be another.
        env = {"PYTHONPATH": str(site),
               "PATH": f"{os.path.dirname(sys.executable)}:{os.environ['PATH']}"}
        run = self.call("python3", "-c", "import linnet; print(linnet.__file__)", env=env)
        self.assertEqual(run.stdout, f"{site}/linnet/__init__.py\n")
        self.assertGreater(self.run_page(ROOT / "docs/python.md", env), 3)

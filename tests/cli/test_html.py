"""The HTML report, in headless Chromium."""

import html
import json
import os
import re
from typing import Any

from command import HARD, INVALID, LISTS, NEEDS_LEMMA, CommandTest

# Uses the page as a reader would, and leaves what it saw in the page.
PROBE = """<script>
addEventListener('load', async () => {
  const all = selector => [...document.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const seen = {
    verdicts: all('section .verdict').map(e => e.textContent),
    heading: all('h2')[0].textContent,
    injected: all('img').length,
    requests: performance.getEntriesByType('resource').length,
    deadLinks: all('a').filter(a => !document.querySelector(a.getAttribute('href'))).length,
    cells: all('svg .cell').length,
    arrows: all('svg .arrow').length,
    textOutsideItsBox: all('svg .cell').filter(cell => [...cell.querySelectorAll('text')]
        .some(text => box(text).right > box(cell.querySelector('rect')).right)).length,
  };
  const link = all('.lemmas a')[0];
  const proof = document.querySelector(link.getAttribute('href'));
  seen.shown = [proof.checkVisibility()];
  await new Promise(resolve => { addEventListener('hashchange', resolve); link.click(); });
  seen.shown.push(proof.checkVisibility());
  const step = proof.querySelector('.branch > .step');
  seen.step = [step.checkVisibility()];
  step.parentNode.querySelector('summary').click();
  seen.step.push(step.checkVisibility());
  document.title = JSON.stringify(seen);
});
</script></body>"""


class Report(CommandTest):
    def browse(self, page: str) -> Any:
        self.write("probed.html", self.read(page).replace("</body>", PROBE))
        dom = self.call("chromium", "--headless", "--disable-gpu", "--disable-quic",
                        "--no-first-run", "--disable-background-networking",
                        "--disable-component-update", "--disable-sync",
                        f"--user-data-dir={self.folder}/profile",
                        *["--no-sandbox"] * (os.geteuid() == 0), "--virtual-time-budget=5000",
                        "--dump-dom", (self.folder / "probed.html").as_uri()).stdout
        return json.loads(html.unescape(re.findall("<title>(.*?)</title>", dom)[0]))

    def test_a_reader_follows_a_lemma_to_its_proof(self) -> None:
        name = self.write("<img src=x>&amp;.sb", LISTS + NEEDS_LEMMA + INVALID + HARD)
        self.linnet("--timeout", "1", "--html", "report.html", name, status=1)
        self.assertEqual(self.browse("report.html"), {
            "verdicts": ["valid", "invalid", "unknown"], "heading": name, "injected": 0,
            "requests": 0, "deadLinks": 0, "cells": 2, "arrows": 1, "textOutsideItsBox": 0,
            "shown": [False, True], "step": [True, False]})

    def test_a_long_model_is_cut_short(self) -> None:
        self.linnet("--html", "r.html", "-", stdin=LISTS + "checksat ls(x,nil,5000);", status=1)
        self.assertIn("Only the first 60 cells are drawn", self.read("r.html"))
        self.assertLess(len(self.read("r.html")), 100_000)

    def test_names_and_errors_stay_text(self) -> None:
        script = "(declare-const |<img>| Int)(check-sat)(assert |<img src=x>|)"
        self.linnet("--html", "r.html", "-", stdin=script, status=3)
        self.assertNotIn("<img", self.read("r.html"))
        self.assertIn("<img src=x>", html.unescape(self.read("r.html")))

"""The frames and abductions under */batches, each alone.

A line that starts with `inferframe` or `abduce` ends with its model-labelled answer: `// frame: R`
or `// least: M`. Linnet's answer must hold when it is read back, and be as good as the label. Where
it is not, the label reads `// frame, missed: R` or `// least, missed: M`.
"""

import re
from pathlib import Path

from command import CommandTest, answers_of

QUERY = re.compile(r"(inferframe|abduce) (.*?) \|- (.*?); // (?:frame|least)(, missed)?: (.*)")
EFFORT = "60000000"
EFFORT_IF_MISSED = "500000"
FEWEST_QUERIES = 230


def claims(left: str, right: str, label: str, answer: dict[str, str]) -> tuple[str, str]:
    """That the answer holds, and that it is as good as the label."""
    frame = answer["frame"]
    if "missing" not in answer:
        return f"{left} |- ({right}) * ({frame})", f"{frame} |- {label}"
    state = f"({left}) * ({answer['missing']})"
    binder = f"exists {','.join(answer['fresh'])}. " * bool(answer["fresh"])
    return f"{state} |- ({right}) * ({frame})", f"({left}) * ({label}) |- ({binder}{state})"


class Batches(CommandTest):
    def ask(self, text: str, effort: str = EFFORT) -> dict[str, str]:
        run = self.linnet("--json", "--effort", effort, "-", stdin=text, status=None)
        answer: dict[str, str] = answers_of(run)[0]
        return answer

    def check(self, definitions: str, query: re.Match[str]) -> None:
        _, left, right, missed, label = query.groups()
        answer = self.ask(definitions + query[0], EFFORT_IF_MISSED if missed else EFFORT)
        if missed and answer["verdict"] == "unknown":
            return
        self.assertEqual(answer["verdict"], "valid")
        holds, is_as_good = claims(left, right, label, answer)
        self.assertNotEqual(self.ask(f"{definitions}checkentail {holds};",
                                     EFFORT_IF_MISSED)["verdict"], "invalid", holds)
        if not missed:
            self.assertEqual(self.ask(f"{definitions}checkentail {is_as_good};")["verdict"],
                             "valid", is_as_good)

    def test_each_answer_is_as_good_as_its_label(self) -> None:
        count = 0
        for path in sorted(Path(__file__).parent.glob("*/batches/*.sb")):
            definitions = ""
            for line in path.read_text().splitlines():
                query = QUERY.fullmatch(line)
                if not query:
                    definitions += line + "\n"
                    continue
                count += 1
                with self.subTest(f"{path.name}: {line}"):
                    self.check(definitions, query)
        self.assertGreaterEqual(count, FEWEST_QUERIES)

"""An array in the pictures of a counter-model."""

import re
import unittest

from command import CommandTest

ARRAY = """data slot { int v; };
checkentail a->slot{1} * a+1->slot{2} * a+2->slot{3} * a+7->slot{4} & S={5,6} |- emp;
"""


class Picture(CommandTest):
    def test_neighbours_make_a_row(self):
        self.linnet("--html", "out.html", self.write("a.sb", ARRAY), status=1)
        page = self.read("out.html")
        pattern = r'class="cell"><rect x="(\d+)" y="(\d+)" width="(\d+)"'
        first, second, third, apart = [tuple(map(int, box)) for box in re.findall(pattern, page)]
        self.assertEqual(second[:2], (first[0] + first[2], first[1]))
        self.assertEqual(third[:2], (second[0] + second[2], first[1]))
        self.assertGreater(apart[1], first[1])
        self.assertIn(">S = {5, 6}</text>", page)


if __name__ == "__main__":
    unittest.main()

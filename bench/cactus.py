"""A cactus plot as SVG: for each number of problems, the time within which that many are decided."""

import math
from html import escape

WIDTH, HEIGHT = 720, 380
LEFT, RIGHT, TOP, BOTTOM = 64, 700, 20, 330
COLOURS = ["#1559b7", "#c2570c", "#17733a", "#8b3fb0", "#b3261e", "#0e7c86"]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:g} ms" if seconds < 1 else f"{seconds:g} s"


def plot(curves: dict[str, list[float]], levels: dict[str, float]) -> str:
    """`curves` has the seconds of each decided problem; `levels` are drawn as dashed lines."""
    everything = [t for times in curves.values() for t in times] + list(levels.values())
    low = math.floor(math.log10(min(everything)))
    high = max(math.ceil(math.log10(max(everything))), low + 1)
    most = max([len(times) for times in curves.values()] + [1])

    def x(count: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * count / most, 1)

    def y(seconds: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (math.log10(seconds) - low) / (high - low), 1)

    def text(at_x: float, at_y: float, words: str, anchor: str, colour: str = "#444") -> str:
        return (f'<text x="{at_x}" y="{at_y}" text-anchor="{anchor}" fill="{colour}">'
                f"{escape(words)}</text>")

    def line(seconds: float, style: str) -> str:
        return f'<path d="M{LEFT} {y(seconds)}H{RIGHT}" {style}/>'

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
             'font-family="sans-serif" font-size="12">',
             f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>',
             text((LEFT + RIGHT) / 2, HEIGHT - 10, "problems decided, fastest first", "middle")]
    for power in range(low, high + 1):
        parts += [line(10.0**power, 'stroke="#ddd"'),
                  text(LEFT - 8, y(10.0**power) + 4, duration(10.0**power), "end")]
    step = 10 ** math.floor(math.log10(most))
    step = step if most >= 4 * step else max(step // 2, 1)
    parts += [text(x(count), BOTTOM + 18, str(count), "middle")
              for count in range(0, most + 1, step)]
    for name, seconds in levels.items():
        parts += [line(seconds, 'stroke="#666" stroke-dasharray="5 4"'),
                  text((LEFT + RIGHT) / 2, y(seconds) + 14, name, "middle")]
    for index, (name, times) in enumerate(curves.items()):
        colour = COLOURS[index % len(COLOURS)]
        points = " ".join(f"{x(i + 1)},{y(t)}" for i, t in enumerate(sorted(times)))
        parts += [f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>',
                  text(LEFT + 12, TOP + 18 * (index + 1), f"{name} ({len(times)})", "start", colour)]
    return "\n".join(parts) + "\n</svg>\n"

"""Draws ratios beside the paper's, as an SVG with one panel for each table."""

import math
from collections.abc import Mapping
from html import escape

Spread = tuple[float, float, float]  # The mean, the least and the greatest.
Panel = Mapping[str, tuple[Spread, Spread]]  # By row: ours, and the paper's.

WIDTH, LEFT, RIGHT, ROW = 720, 130, 30, 22
SERIES = (("viewc", "#0969da", -4), ("the paper", "#bc4c00", 4))  # Name, colour, offset in the row.


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.1f} {y1:.0f}L{x2:.1f} {y2:.0f}" stroke="{colour}"/>'


def dot(x: float, y: float, colour: str) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.0f}" r="3.5" fill="{colour}"/>'


def draw(panels: Mapping[str, Panel]) -> str:
    ratios = [r for rows in panels.values() for pair in rows.values() for s in pair for r in s]
    first, last = math.floor(math.log2(min(ratios))), math.ceil(math.log2(max(2, *ratios)))

    def x_of(ratio: float) -> float:
        return LEFT + (math.log2(ratio) - first) / (last - first) * (WIDTH - LEFT - RIGHT)

    shapes = [text(10, 20, "Ratios of search times: the geometric mean, and the range")]
    for position, (name, colour, _) in enumerate(SERIES):
        x: float = WIDTH - 180 + 80 * position
        shapes += [dot(x, 16, colour), text(x + 8, 20, name)]
    y = 20
    for title, rows in panels.items():
        y += 34
        shapes.append(text(10, y, title, 'font-weight="bold"'))
        bottom = y + ROW * len(rows) + 12
        for power in range(first, last + 1):
            x = x_of(2.0**power)
            label = f"1/{2**-power}" if power < 0 else str(2**power)
            shapes.append(line(x, y + 8, x, bottom, "#555" if power == 0 else "#ddd"))
            shapes.append(text(x, bottom + 14, label, 'text-anchor="middle"'))
        for name, pair in rows.items():
            y += ROW
            shapes.append(text(LEFT - 10, y + 4, name, 'text-anchor="end"'))
            for (mean, least, greatest), (_, colour, offset) in zip(pair, SERIES, strict=True):
                shapes.append(line(x_of(least), y + offset, x_of(greatest), y + offset, colour))
                shapes.append(dot(x_of(mean), y + offset, colour))
        y = bottom + 14
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y + 12}"'
            ' font-family="sans-serif" font-size="12">',
            '<rect width="100%" height="100%" fill="white"/>',
            *shapes,
            "</svg>\n",
        ]
    )

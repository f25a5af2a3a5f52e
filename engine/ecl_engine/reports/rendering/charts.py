"""The geometry of each chart. The page's template draws it."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from ecl_engine.reports.model import Chart, Table, shown

WIDTH, LEFT, ROW = 520, 190, 26
HEIGHT, _RIGHT, _AXIS = 200, 96, 76
INK, PALE = "#26415e", "#c3d6de"
_LETTER, _MOST_DOTS = 6.5, 16
_LONGEST_LABEL = 30
_COLOURS = ("#3f7f93", "#e0a030", "#b5443c", "#7a3b69", "#5b6770", "#26303a")


@dataclass(frozen=True)
class Bar:
    row: int
    x: float
    width: float
    colour: str
    text: str = ""


@dataclass(frozen=True)
class Drawing:
    labels: list[str]
    bars: list[Bar]
    values: list[str]
    legend: list[tuple[str, str]]


@dataclass(frozen=True)
class Plot:
    """`levels` and `labels` have the place and the text of each mark on the two axes."""

    levels: list[tuple[float, str]]
    labels: list[tuple[float, str]]
    series: list[tuple[list[tuple[float, float]], str]]
    ranges: list[tuple[float, float, float, float]]
    legend: list[tuple[str, str]]
    has_dots: bool


def drawn(chart: Chart, unit: str) -> Drawing | Plot:
    if chart.kind in ("lines", "ranges"):
        return over_time(chart.table, unit, chart.kind == "ranges")
    simple = {"mix": mix, "intervals": intervals}.get(chart.kind)
    return simple(chart.table) if simple else bars(chart.table, unit, chart.kind == "waterfall")


def _labels(table: Table) -> list[str]:
    labels = (str(line.cells[0]) for line in table.lines)
    return [label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…" for label in labels]


def mix(table: Table) -> Drawing:
    bars = []
    for row, line in enumerate(table.lines):
        parts = [max(part, 0) for part in line.cells[1:]]
        x = float(LEFT)
        for part, colour in zip(parts, _COLOURS, strict=False):
            share = part / sum(parts) if part else 0
            bars.append(Bar(row, x, share * (WIDTH - LEFT), colour, f"{share:.0%}" if share > 0.08 else ""))
            x += bars[-1].width
    legend = [(column.title, colour) for column, colour in zip(table.columns[1:], _COLOURS, strict=False)]
    return Drawing(_labels(table), bars, [], legend)


def bars(table: Table, unit: str, is_waterfall: bool) -> Drawing:
    spans, level = [], 0.0
    for line in table.lines:
        start = level if is_waterfall and line.role != "total" else 0.0
        level = start + line.cells[1]
        spans.append((min(start, level), max(start, level)))
    low, high = min(0.0, *(a for a, _ in spans)), max(b for _, b in spans)
    scale = (WIDTH - LEFT - _RIGHT) / (high - low) if high > low else 0
    found = [
        Bar(
            row,
            LEFT + (a - low) * scale,
            max((b - a) * scale, 1),
            INK if line.role else _COLOURS[2 * (is_waterfall and line.cells[1] > 0)],
        )
        for row, (line, (a, b)) in enumerate(zip(table.lines, spans, strict=True))
    ]
    return Drawing(_labels(table), found, [shown(*table.styled(line)[1], unit) for line in table.lines], [])


def intervals(table: Table) -> Drawing:
    """A pale bar from end to end, and a mark at the figure."""
    scale, found = (WIDTH - LEFT - _RIGHT) / (max(line.cells[3] for line in table.lines) or 1), []
    for row, (_, figure, low, high) in enumerate(line.cells[:4] for line in table.lines):
        found += [
            Bar(row, LEFT + low * scale, (high - low) * scale, PALE),
            Bar(row, LEFT + figure * scale - 1, 2.5, INK),
        ]
    values = [shown(*table.styled(line)[1]) for line in table.lines]
    return Drawing(_labels(table), found, values, [("Estimate", INK), ("95% interval", PALE)])


def over_time(table: Table, unit: str, has_ranges: bool) -> Plot:
    points = [line.cells for line in table.lines]
    figures = [cell for row in points for cell in row[1:] if cell is not None]
    step = _round_step((max(0, *figures) - min(0, *figures)) / 4 or 1)
    low, high = math.floor(min(0, *figures) / step), max(math.ceil(max(figures) / step), 1)
    across = (WIDTH - _AXIS - 8) / len(points)

    def x(row: int) -> float:
        return round(_AXIS + (row + 0.5) * across, 1)

    def y(value: float) -> float:
        return round(10 + (HEIGHT - 34) * (high - value / step) / (high - low), 1)

    def line(column: int) -> list[tuple[float, float]]:
        return [(x(n), y(row[column])) for n, row in enumerate(points) if row[column] is not None]

    style = table.columns[1].style
    levels = [(y(n * step), _trimmed(shown(n * step, style, unit)) if n else "0") for n in range(low, high + 1)]
    every = math.ceil(len(points) * (max(len(str(row[0])) for row in points) + 2) * _LETTER / (WIDTH - _AXIS))
    every = next((each for each in (1, 2, 3, 6, 12) if each >= every), every)
    labels = [(x(n), str(row[0])) for n, row in enumerate(points) if n % every == 0]
    colours = (_COLOURS[2], INK) if has_ranges else (*_COLOURS[:4], "#5a9a4a", *_COLOURS[4:])
    series = [(line(n), colour) for n, colour in zip(range(1, len(table.columns)), colours, strict=False)]
    legend = [(column.title, colour) for column, (_, colour) in zip(table.columns[1:], series, strict=False)]
    if has_ranges:  # Each point is judged against its own range, so no line joins them.
        series = [([point], colour) for own, colour in series for point in own]
    width = min(across * 0.6, 44)
    ranges = [(x(n) - width / 2, y(row[4]), width, y(row[3]) - y(row[4])) for n, row in enumerate(points) if has_ranges]
    legend += [("To be expected, nine times in ten", PALE)] if has_ranges else []
    return Plot(
        levels, labels, series, ranges, legend if len(legend) > 1 else [], has_ranges or len(points) <= _MOST_DOTS
    )


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(times * power for times in (1, 2, 5, 10) if times * power >= least)


def _trimmed(figure: str) -> str:
    return re.sub(r"(\.\d*?)0+(?=\D*$)", lambda found: found[1].rstrip("."), figure)


def shades(table: Table) -> list[list[float]]:
    """For a matrix: how much of its row each cell holds."""
    return [[0, *(cell / sum(line.cells[1:]) if cell else 0 for cell in line.cells[1:])] for line in table.lines]

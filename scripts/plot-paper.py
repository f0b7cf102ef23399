#!/usr/bin/env python3
"""Draws the plots of docs/paper.md from the program's work counters, and prints their exponents.

Usage: scripts/plot-paper.py PROGRAM [PLOT...]

Nothing is timed, so every machine draws the same pictures.
"""

import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

QUERIES = 2048
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b08000", "#56b4e9", "#555555"]
Points = list[tuple[float, float]]


class Lab:
    """Runs the program on inputs that it makes once, in one folder."""

    def __init__(self, program: str, folder: Path) -> None:
        self.program = program
        self.folder = folder

    def run(self, *arguments: object) -> None:
        command = [self.program, *map(str, arguments)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    def file(self, name: str, count: int, seed: int = 1) -> Path:
        path = self.folder / f"{name}-{count}-{seed}.txt"
        if path.exists():
            return path
        if name in LINES:
            draw = random.Random(f"{name} {seed}").random
            path.write_text("".join(LINES[name](draw) + "\n" for _ in range(count)))
        else:
            self.run("generate", name, "--count", count, "--seed", seed, "-o", path)
        return path

    def work(self, *arguments: object) -> float:
        """Nodes visited plus pair tests, for each of QUERIES queries that are counted."""
        path = self.folder / "stats.json"
        self.run(*arguments, "--mode", "count", "--stats", path)
        counters = json.loads(path.read_text())
        return float(counters["nodes_visited"] + counters["pair_tests"]) / QUERIES


def ball(centre: Sequence[float], radius: float) -> str:
    squares = (f"({name} - {at})^2" for name, at in zip("xyz", centre, strict=True))
    return f"{' + '.join(squares)} <= {radius}^2"


LINES: dict[str, Callable[[Callable[[], float]], str]] = {
    "cube": lambda draw: f"{draw()} {draw()} {draw()}",
    "balls": lambda draw: ball([draw() for _ in range(3)], draw() / 2),
    "small-balls": lambda draw: ball([draw() for _ in range(3)], draw() / 10),
    "similar-balls": lambda draw: ball([0.475 + draw() / 20 for _ in range(3)], 0.3),
}

# The work of a query, given the number of objects and the storage.
Problem = Callable[[Lab, int, int], float]


def amid(queries: str, objects: str, *flags: str, engine: str = "multilevel") -> Problem:
    def measure(lab: Lab, count: int, storage: int) -> float:
        files = lab.file(objects, count), lab.file(queries, QUERIES, 2)
        return lab.work("query", *files, "--engine", engine, "--storage", storage, *flags)

    return measure


def searching(ranges: str) -> Problem:
    return lambda lab, count, storage: lab.work(
        "range", lab.file("cube", count), lab.file(ranges, QUERIES), "--storage", storage
    )


def enclosing(ranges: str) -> Problem:
    return lambda lab, count, storage: lab.work(
        "range",
        lab.file("cube", QUERIES),
        lab.file(ranges, count),
        "--storage",
        storage,
        "--enclose",
    )


@dataclass
class Plot:
    """Either `counts` or `storages` has one value; the other is the horizontal axis."""

    title: str
    counts: Sequence[int]
    storages: Sequence[int]
    problems: dict[str, Problem]
    paper_exponent: float

    def measure(self, lab: Lab, problem: Problem) -> Points:
        return [
            (count if len(self.counts) > 1 else storage, problem(lab, count, storage))
            for count in self.counts
            for storage in self.storages
        ]


SETUPS = {
    "segments, layers": amid("segments", "layers"),
    "segments, small": amid("segments", "small"),
    "segments, large": amid("segments", "large"),
    "small triangles": amid("small-triangles", "small-triangles"),
    "triangles": amid("triangles", "triangles"),
    "small, small-segments": amid("small", "small-segments"),
}
RANGES = {
    "balls": searching("balls"),
    "similar balls": searching("similar-balls"),
    "enclosure in balls": enclosing("balls"),
    "enclosure in small balls": enclosing("small-balls"),
}
CELLS = {
    f"{objects}, degree {degree}": amid("segments", objects, "--degree", degree, engine="partition")
    for objects in ("needles", "sheets", "large")
    for degree in "12"
} | {"layers, degree 1": amid("segments", "layers", engine="partition")}
SIZES = [1 << 10, 1 << 12, 1 << 14, 1 << 16]
STORAGES = [1, 4, 16, 64]
PLOTS = {
    "multilevel-size": Plot("multilevel, storage 4", SIZES, [4], SETUPS, 5 / 6),
    "multilevel-storage": Plot("multilevel, n = 2^14", [1 << 14], STORAGES, SETUPS, -1 / 6),
    "partition-size": Plot("partition, storage 4", SIZES, [4], CELLS, 5 / 6),
    "partition-storage": Plot("partition, n = 2^14", [1 << 14], [1, 2, 4, 8, 16], CELLS, -1 / 3),
    "range-size": Plot("range in R^3, storage 1", SIZES, [1], RANGES, 2 / 3),
    "range-storage": Plot("range in R^3, n = 2^14", [1 << 14], STORAGES, RANGES, -1 / 3),
}


def exponent(points: Points) -> float:
    """The slope of the least-squares line through the logarithms."""
    xs, ys = ([math.log(point[axis]) for point in points] for axis in (0, 1))
    return round(statistics.linear_regression(xs, ys).slope, 2) + 0.0


def text(x: float, y: float, words: object, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'


def line(points: Points, colour: str, style: str = "") -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" {style}/>'


def draw(plot: Plot, curves: dict[str, Points]) -> str:
    """A log-log plot, with the paper's slope as a dashed line from the middle of the curves."""
    left, right, top, bottom = 64, 400, 30, 270
    xs = [x for x, _ in next(iter(curves.values()))]
    start = statistics.geometric_mean(points[0][1] for points in curves.values())
    paper = [(x, start * (x / xs[0]) ** plot.paper_exponent) for x in xs]
    powers = [math.log10(y) for points in [paper, *curves.values()] for _, y in points]
    low, high = math.floor(min(powers)), math.floor(max(powers)) + 1

    def place(x: float, y: float) -> tuple[float, float]:
        across = math.log(x / xs[0]) / math.log(xs[-1] / xs[0])
        up = (math.log10(y) - low) / (high - low)
        return left + across * (right - left), bottom - up * (bottom - top)

    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" width="640" height="310" viewBox="0 0 640 310"'
        ' font-family="sans-serif" font-size="12">',
        '<rect width="640" height="310" fill="white"/>',
        text(left, 18, f"Work for each query: {plot.title}"),
        text((left + right) / 2, 303, "objects" if len(plot.counts) > 1 else "storage", "middle"),
    ]
    for power in range(low, high + 1):
        ends = [place(xs[0], 10**power), place(xs[-1], 10**power)]
        parts += [line(ends, "#dddddd"), text(left - 8, ends[0][1] + 4, f"{10**power:,}", "end")]
    for x in xs:
        ends = [place(x, 10**low), place(x, 10**high)]
        parts += [line(ends, "#dddddd"), text(ends[0][0], bottom + 16, f"{x:,}", "middle")]
    styled = [
        (name, points, COLOURS[index % len(COLOURS)], 'stroke-width="2"')
        for index, (name, points) in enumerate(curves.items())
    ] + [("the paper's slope", paper, "black", 'stroke-dasharray="5 4"')]
    for row, (name, points, colour, style) in enumerate(styled):
        y = top + 8 + 20 * row
        parts += [
            line([place(*point) for point in points], colour, style),
            line([(right + 16, y), (right + 36, y)], colour, style),
            text(right + 42, y + 4, f"{name}: {exponent(points):.2f}"),
        ]
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    names = sys.argv[2:] or list(PLOTS)
    if len(sys.argv) < 2 or not set(names) <= set(PLOTS):
        sys.exit(f"{__doc__}\nThe plots are {', '.join(PLOTS)}.")
    target = Path(__file__).resolve().parent.parent / "docs" / "plots"
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        lab = Lab(sys.argv[1], Path(folder))
        for name in names:
            plot = PLOTS[name]
            curves = {label: plot.measure(lab, job) for label, job in plot.problems.items()}
            (target / f"{name}.svg").write_text(draw(plot, curves))
            for label, points in curves.items():
                work = " ".join(f"{y:.0f}" for _, y in points)
                print(f"{name}: {label}: exponent {exponent(points):.2f}, work {work}", flush=True)


if __name__ == "__main__":
    main()

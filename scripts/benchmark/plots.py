"""The two plots. The extension of a path gives its format."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter

from benchmark import figures
from benchmark.results import TITLES, Row

# Colours that stay apart under colour blindness, each with a marker of its own.
STYLES = {
    "singular": ("#e69f00", "s"),
    "m2": ("#d55e00", "D"),
    "msolve": ("#009e73", "^"),
    "groebner": ("#cc79a7", "v"),
    "unproved": ("#56b4e9", "P"),
    "conelift": ("#003f73", "o"),
}
PLAIN = FuncFormatter(lambda value, _: f"{value:g}")


def save(figure: Figure, path: Path) -> None:
    """The same results give the same bytes."""
    with matplotlib.rc_context({"svg.hashsalt": "conelift", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})


def times(rows: Sequence[Row], path: Path) -> None:
    figure = Figure(figsize=(9, 1.6 + 0.3 * len(rows)), layout="constrained")
    axes = figure.subplots()
    legend: list[Line2D] = []
    for name, (colour, marker) in STYLES.items():
        found = [(place, row.programs[name]) for place, row in enumerate(rows) if name in row.programs]
        for place, each in found:
            if each.state != "failed":
                face = colour if each.state == "done" else "none"
                axes.plot(each.seconds, place, marker, color=colour, markerfacecolor=face, markersize=7)
        if found:
            legend.insert(0, Line2D([], [], color=colour, marker=marker, linestyle="", label=TITLES[name]))
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(PLAIN)
    axes.set_yticks(range(len(rows)), [row.name for row in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.set_xlabel("wall seconds; a hollow marker is a run stopped at its cap")
    axes.grid(color="0.9")
    figure.legend(handles=legend, loc="outside upper center", ncols=len(legend), frameon=False, handletextpad=0.1)
    save(figure, path)


def scale(rows: Sequence[Row], path: Path) -> None:
    points = figures.curve(rows)
    law = figures.power_law(points)
    if law is None:
        return
    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    sizes, colour = [size / 1e6 for size, _ in points], STYLES["conelift"][0]
    axes.loglog(sizes, [time for _, time in points], "o", color=colour, label="pei, proved")
    axes.loglog(sizes, [law[1] * size ** law[0] for size, _ in points], color=colour, label=f"fit: power {law[0]:.2f}")
    limit = [points[0][1] * (size / points[0][0]) ** 1.5 for size, _ in points]
    axes.loglog(sizes, limit, "--", color="0.5", label="power 1.5")
    finished = [row for row in rows if row.done("conelift")]
    for index, shift, side in ((0, (8, -10), "left"), (-1, (-6, 7), "right")):
        place = sizes[index], points[index][1]
        axes.annotate(finished[index].name, place, xytext=shift, textcoords="offset points", ha=side)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(PLAIN)
    axes.set(xlabel="size of the JSON answer, MB", ylabel="wall seconds")
    axes.grid(color="0.9")
    axes.legend(frameon=False)
    save(figure, path)

"""The project's speed targets, each with its measured figure."""

from collections.abc import Iterator, Sequence

from benchmark import figures
from benchmark.figures import Ratio, ratios
from benchmark.results import EXACT, MODULAR, Results, Row

# What is measured, against what, the target, the figure, and whether the target is met.
Line = tuple[str, str, str, str, str]
Outcome = tuple[str, str]

ABSENT = ("", "not measured")


def word(met: bool) -> str:
    return "met" if met else "missed"


def at_least(found: Sequence[Ratio], goal: float) -> Outcome:
    """A lower bound under the goal decides nothing."""
    if not found:
        return ABSENT
    least, short = min(found, key=lambda each: each.value), [each for each in found if each.value < goal]
    text = f"least {least} ({least.name}); {len(found) - len(short)} of {len(found)}" if len(found) > 1 else str(least)
    return text, "open: capped" if short and all(each.bound for each in short) else word(not short)


def on_average(found: Sequence[Ratio], goal: float) -> Outcome:
    mean = figures.mean(found)
    return at_least([mean] if mean else [], goal)


def proof(rows: Sequence[Row]) -> Outcome:
    shares = [(share, row.name) for row in rows if (share := figures.proof_share(row)) is not None]
    if not shares:
        return ABSENT
    (most, name), good = max(shares), sum(share <= 0.3 for share, _ in shares)
    return f"most {most:.0%} ({name}); {good} of {len(shares)}", word(good == len(shares))


def memory(rows: Sequence[Row]) -> Outcome:
    peaks = [
        (ours.peak / max(theirs.peak, 100e6), row.name, ours.peak, theirs.peak)
        for row in rows
        if not row.solves_less("msolve")
        if (ours := row.done("conelift")) and (theirs := row.done("msolve")) and ours.peak and theirs.peak
    ]
    if not peaks:
        return ABSENT
    (worst, name, mine, other), good = max(peaks), sum(peak[0] <= 1 for peak in peaks)
    text = f"worst {figures.megabytes(mine)} MB against {figures.megabytes(other)} MB ({name})"
    return f"{text}; {good} of {len(peaks)}", word(worst <= 1)


def largest(rows: Sequence[Row]) -> Outcome:
    row = next((row for row in rows if row.name == "S(100,100)"), None)
    if row is None:
        return ABSENT
    found = row.done("conelift")
    if found is None or found.peak is None:
        return "did not finish", word(False)
    return f"{found.peak / 2**30:.2f} GiB, {figures.seconds(found)} s", word(found.peak <= 4 * 2**30)


def growth(rows: Sequence[Row]) -> Outcome:
    law = figures.power_law(figures.curve(rows))
    return (f"power {law[0]:.2f}", word(law[0] <= 1.5)) if law else ABSENT


def lines(results: Results) -> Iterator[Line]:
    suite, scale = results.section("suite"), results.section("scale")
    projections = [row for row in suite if row.command in ("pei", "project")]
    bases = [row for row in suite if row.command == "gb"]
    small = [row for row in suite if row.name == "pei:scroll-1-8"] + results.section("paper")

    pair = "every command, proved", "Singular and Macaulay2"
    yield *pair, "100x in the mean", *on_average(ratios(suite, "conelift", EXACT), 100)
    yield *pair, "20x where they take over 1 s", *at_least(ratios(suite, "conelift", EXACT, over=1), 20)
    pair = "pei:scroll-1-8 and the paper's examples", "Singular"
    yield *pair, "no slower", *at_least(ratios(small, "conelift", ["singular"]), 1)
    pair = "`pei` and `project`, proved", "msolve and groebner"
    yield *pair, "5x in the mean", *on_average(ratios(projections, "conelift", MODULAR), 5)
    yield *pair, "2x where they take over 0.5 s", *at_least(ratios(projections, "conelift", MODULAR, over=0.5), 2)
    yield "`gb --no-verify`", pair[1], "3x on each", *at_least(ratios(bases, "unproved", MODULAR), 3)
    yield "`gb`, proved", pair[1], "no slower", *at_least(ratios(bases, "conelift", MODULAR), 1)
    yield "the proof in `pei` and `project`", "the whole run", "at most 30%", *proof(results.section("proof"))
    pair = "two threads, gb:katsura-10", "one thread"
    yield *pair, "1.7x", *at_least(ratios(results.section("threads"), "fast", ["slow"]), 1.7)
    pair = "SIMD, gb:katsura-9 `--no-verify`", "`--simd scalar`"
    yield *pair, "2.5x", *at_least(ratios(results.section("simd"), "fast", ["slow"]), 2.5)
    share = results.kernel_share
    kernel = ABSENT if share is None else (f"{share:g}%, from `cargo bench`", word(share >= 50))
    yield "the dense replay kernel", "the core's multiply-add peak", "50%", *kernel
    yield "peak memory", "msolve", "no more, or under 100 MB", *memory(suite)
    yield "`pei` on S(100,100), proved", "", "within 4 GiB", *largest(scale)
    yield "time of `pei` on S(n,n)", "the answer's size", "at most the power 1.5", *growth(scale)

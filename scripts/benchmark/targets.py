"""The project's speed targets, each with its measured figure."""

from collections.abc import Callable, Iterator, Sequence

from benchmark import figures
from benchmark.figures import Ratio
from benchmark.results import BASELINES, EXACT, MODULAR, ONE_PRIME, WIDE_PEERS, Results, Row

# What is measured, against what, the target, the figure, and whether the target is met.
Line = tuple[str, str, str, str, str]
Outcome = tuple[str, str]

ABSENT = ("", "not measured")
# The factor and the seconds by which a run may differ from its baseline's and count as no slower.
NOISE = 1.1, 0.005


def word(met: bool) -> str:
    return "met" if met else "missed"


def ran(rows: Sequence[Row], programs: Sequence[str]) -> bool:
    return all(any(name in row.programs for row in rows) for name in programs)


def ratios(rows: Sequence[Row], ours: str, peers: Sequence[str], *, over: float = 0) -> list[Ratio]:
    """There are none unless all the peers ran. A run of conelift that is not finished counts as a loss."""
    if not ran(rows, peers):
        return []
    lost = [row for row in rows if ours in row.programs and not row.done(ours) and not figures.ratio(row, ours, peers)]
    found = figures.ratios(rows, ours, peers, over=over)
    return found + [Ratio(1, True, row.name, ceiling=True) for row in lost]


def at_least(found: Sequence[Ratio], goal: float) -> Outcome:
    """A lower bound under the goal decides nothing. Where conelift was capped, the goal is missed."""
    if not found:
        return ABSENT
    least = min(found, key=lambda each: each.value)
    short = [each for each in found if each.value < goal or each.ceiling]
    text = f"least {least} ({least.name}); {len(found) - len(short)} of {len(found)}" if len(found) > 1 else str(least)
    return text, "open: capped" if short and all(each.bound and not each.ceiling for each in short) else word(not short)


def on_average(found: Sequence[Ratio], goal: float) -> Outcome:
    mean = figures.mean(found)
    return at_least([mean] if mean else [], goal)


def at_most(found: Sequence[Ratio], goal: float, unfinished: int) -> Outcome:
    """`unfinished` counts the problems that have no ratio, since conelift did not finish."""
    if not found:
        return ("did not finish", word(False)) if unfinished else ABSENT
    most, count = max(found, key=lambda each: each.value), len(found) + unfinished
    good = sum(each.value <= goal and not each.bound for each in found)
    return f"most {most} ({most.name}); {good} of {count}", word(good == count)


def proof_cost(rows: Sequence[Row], cost: Callable[[Row], Ratio | None], goal: float) -> Outcome:
    paired = [(row, cost(row)) for row in rows if "unproved" in row.programs]
    unfinished = sum(found is None and not row.done("conelift") for row, found in paired)
    return at_most([found for _, found in paired if found], goal, unfinished)


def allowed(rows: Sequence[Row]) -> Outcome:
    if not ran(rows, ["singular"]):
        return ABSENT
    good = sum(map(figures.within, rows))
    return f"{good} of {len(rows)}", word(good == len(rows))


def quick(rows: Sequence[Row], goal: float) -> Outcome:
    if not rows:
        return ABSENT
    most = max(rows, key=lambda row: (not row.done("conelift"), row.programs["conelift"].seconds))
    good = sum(found.seconds < goal for row in rows if (found := row.done("conelift")))
    text = f"longest {figures.seconds(most.programs['conelift'])} ({most.name}); {good} of {len(rows)}"
    return text, word(good == len(rows))


def no_slower(rows: Sequence[Row], ours: str) -> Outcome:
    pairs = [(row, earlier) for row in rows if (earlier := row.fastest([BASELINES[ours]]))]
    # Where both were capped, neither is known to be the slower.
    pairs = [(row, earlier) for row, earlier in pairs if row.done(ours) or earlier.state == "done"]
    if not pairs:
        return ABSENT
    good = sum(now.seconds <= NOISE[0] * old.seconds + NOISE[1] for row, old in pairs if (now := row.done(ours)))
    mean = figures.mean(figures.ratios((row for row, _ in pairs), ours, [BASELINES[ours]]))
    return f"{f'lead {mean} in the mean; ' if mean else ''}{good} of {len(pairs)}", word(good == len(pairs))


def proof(rows: Sequence[Row]) -> Outcome:
    shares = [(share, row.name) for row in rows if (share := figures.proof_share(row)) is not None]
    if not shares:
        return ABSENT
    (most, name), good = max(shares), sum(share <= 0.3 for share, _ in shares)
    return f"most {most:.0%} ({name}); {good} of {len(shares)}", word(good == len(shares))


def memory(rows: Sequence[Row], free: float = 0) -> Outcome:
    """A peak of up to `free` bytes always meets the target."""
    peaks = [
        (ours.peak / max(theirs.peak, free), row.name, ours.peak, theirs.peak)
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
    yield "peak memory", "msolve", "no more, or under 100 MB", *memory(suite, 100e6)
    yield "`pei` on S(100,100), proved", "", "within 4 GiB", *largest(scale)
    yield "time of `pei` on S(n,n)", "the answer's size", "at most the power 1.5", *growth(scale)
    yield from wide_lines(results)
    yield from prime_lines(results)
    yield from map_lines(results)
    yield from structure_lines(results)


def wide_lines(results: Results) -> Iterator[Line]:
    """The targets for input that is sparse or affine, and for the cost of the proof."""
    suite, wide = results.section("suite"), results.section("wide")
    rational = [row for row in wide if row.command in ("gb", "radical") and not row.characteristic]
    both = suite + wide if suite and wide else []

    pair = "`gb` on each system of the corpus", "Singular"
    yield *pair, "twice its time plus 0.1 s", *allowed(results.section("folder"))
    pair = "`gb` and `radical` over Q in the wide suite, proved", "Singular, Macaulay2 and msolve"
    yield *pair, "3x in the mean", *on_average(ratios(rational, "conelift", WIDE_PEERS), 3)
    longer = ratios(rational, "conelift", WIDE_PEERS, over=0.1)
    yield *pair, "no slower where they take over 0.1 s", *at_least(longer, 1)
    pair = "proved runs of over 0.1 s in both suites", "`--no-verify`"
    yield *pair, "at most 3x the time", *proof_cost(both, figures.proof_time, 3)
    yield *pair, "at most 2x the memory", *proof_cost(both, figures.proof_memory, 2)
    yield "peak memory of gb:cyclic-8", "msolve", "no more", *memory([r for r in suite if r.name == "gb:cyclic-8"])
    yield "the small radicals", "", "each under 1 s", *quick(results.section("radicals"), 1)
    goal = f"no slower, up to {NOISE[0] - 1:.0%} and {NOISE[1] * 1000:g} ms of noise"
    yield "the suite, proved", "the baseline", goal, *no_slower(suite, "conelift")
    yield "both suites, `--no-verify`", "the baseline", goal, *no_slower(both, "unproved")


def prime_lines(results: Results) -> Iterator[Line]:
    """The targets for F4 modulo one prime."""
    wide, more = [row for row in results.section("wide") if row.characteristic], results.section("primes")
    pair = "`gb` over prime fields in the wide suite", "msolve"
    yield *pair, "2x in the mean", *on_average(ratios(wide, "conelift", ["msolve"]), 2)
    yield *pair, "no slower", *at_least(ratios(wide, "conelift", ["msolve"]), 1)
    longer = ratios(more, "conelift", ["msolve"], over=0.5)
    yield "other primes, and sparse systems", "msolve", "no slower where it takes over 0.5 s", *at_least(longer, 1)
    yield "peak memory over prime fields", "msolve", "no more, or under 50 MB", *memory(wide + more, 50e6)
    pair = "two threads, over prime fields", "one thread"
    yield *pair, "1.6x", *at_least(ratios(results.section("prime-threads"), "fast", ["slow"]), 1.6)
    found = ratios(results.section("learning"), "unproved", ["baseline-unproved"])
    yield "learning runs over Q of over 0.1 s", "the baseline", "2x in the mean", *on_average(found, 2)


def map_lines(results: Results) -> Iterator[Line]:
    for command in ("multiple", "image", "join"):
        rows, name = [row for row in results.section("maps") if row.command == command], f"`{command}`, proved"
        mean = on_average(ratios(rows, "conelift", EXACT, over=2), 100)
        yield name, "Singular and Macaulay2", "100x in the mean, where they take over 2 s", *mean
        if command != "multiple":
            yield name, "msolve", "5x in the mean", *on_average(ratios(rows, "conelift", ["msolve"]), 5)


def structure_lines(results: Results) -> Iterator[Line]:
    tables, loci = (
        [row for row in results.section("structure") if row.command == name] for name in ("betti", "components")
    )
    name, peers = "`betti` of projected scrolls, proved", "Singular and Macaulay2"
    yield name, peers, "100x on each", *at_least(ratios(tables, "conelift", EXACT), 100)
    yield name, "`minimalBetti` modulo a prime", "no slower", *at_least(ratios(tables, "conelift", [ONE_PRIME]), 1)
    yield (
        "`components` of long secant loci, proved",
        peers,
        "10x on each",
        *at_least(ratios(loci, "conelift", EXACT), 10),
    )

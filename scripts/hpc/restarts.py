"""What a checkpoint costs, and how often a run has to be started that is stopped after every tenth of its length."""

import os
import statistics
from concurrent.futures import ThreadPoolExecutor

from common import process
from hpc.runs import CAP, Bench, Command

MOST_RUNS = 40
SAVING = ["--checkpoint", "saved", "--checkpoint-key", "key"]


def cost(bench: Bench) -> None:
    """The two runs take turns on one core, so the changing speed of a shared machine cancels."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

    def seconds(answer: str, flags: list[str]) -> float:
        outcome = process.run([*bench.command[:-1], answer, *flags], bench.folder, CAP, cpu=True)
        if outcome.status != 0:
            raise SystemExit(outcome.output)
        return outcome.seconds

    def ratio() -> float:
        bench.forget()
        answers = ["answer", "other"]
        with ThreadPoolExecutor() as pool:
            plain, saving = pool.map(seconds, answers, [[], SAVING])
        for answer in answers:
            bench.check(answer)
        print(f"{plain:.2f} s without, {saving:.2f} s with", flush=True)
        return saving / plain

    print(f"cost {statistics.median(ratio() for _ in range(bench.repeats)) - 1:+.1%} of the processor time")


def count(bench: Bench, launcher: Command, flags: Command, *, kill: bool) -> None:
    (whole,) = bench.medians({"saving": (launcher, [*flags, *SAVING])})
    size, tenth = sum(file.stat().st_size for file in (bench.folder / "saved").iterdir()), whole.seconds / 10
    print(f"{size / 1e6:.0f} MB saved", flush=True)
    bench.forget()
    limit, cap = ([], tenth) if kill else ([f"--time-limit={tenth:.3f}"], CAP)
    overtime = 0.0
    for restarts in range(MOST_RUNS):
        outcome = process.run([*launcher, *bench.command, *flags, *SAVING, *limit], bench.folder, cap)
        overtime = max(overtime, outcome.seconds - tenth)
        if outcome.status == 0:
            bench.check()
            print(f"stopped every tenth, it ends after {restarts} restarts with the same bytes")
            print(f"a run ended at most {overtime:.2f} s after its limit")
            return
        if outcome.status != (None if kill else 3):
            raise SystemExit(outcome.output)
    rest = bench.run(launcher, [*flags, *SAVING])
    print(f"stopped every tenth, it has not ended after {MOST_RUNS} runs; the next one takes {rest}")

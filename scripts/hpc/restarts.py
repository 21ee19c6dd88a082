"""What a checkpoint costs, and how often a run has to be started that is stopped after every tenth of its length."""

from common import process
from hpc.runs import CAP, Bench

MOST_RUNS = 40


def measure(bench: Bench) -> None:
    flags = ["--checkpoint", "saved", "--checkpoint-key", "key"]
    plain, saving = bench.medians({"plain": ([], []), "saving": ([], flags)})
    size = sum(file.stat().st_size for file in (bench.folder / "saved").iterdir())
    print(f"cost {saving.seconds / plain.seconds - 1:+.1%}, {size / 1e6:.0f} MB saved", flush=True)
    bench.forget()
    for restarts in range(MOST_RUNS):
        outcome = process.run([*bench.command, *flags, f"--time-limit={saving.seconds / 10:.3f}"], bench.folder, CAP)
        if outcome.status == 0:
            bench.check()
            print(f"stopped every tenth, it ends after {restarts} restarts with the same bytes")
            return
        if outcome.status != 3:
            raise SystemExit(outcome.output)
    print(f"stopped every tenth, it has not ended after {MOST_RUNS} runs; the next one takes {bench.run([], flags)}")

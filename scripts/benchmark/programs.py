"""How each program is run at its best. A peer that cannot solve a problem has no setting for it."""

import dataclasses
import json
from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmark.measure import Setting
from benchmark.results import ONE_PRIME
from common import claims, macaulay2, singular, singular_maps
from common.claims import Claims
from common.polynomial import Poly, shortened
from common.problem import Job, Problem, plain_file
from common.projection import Projection

# Answers over Q are compared modulo this prime.
MODULUS = 2**61 - 1
# `minimalBetti` takes no larger one.
SMALL_PRIME = 32749


def conelift(binary: Path, job: Job, threads: int, *flags: str) -> Setting:
    def read(path: Path, stride: int) -> Claims:
        answer = json.loads(path.read_text())
        if not answer["proved"] and "--no-verify" not in flags:
            raise ValueError("it is not proved")
        return claims.of_conelift(answer, answer["characteristic"] or MODULUS, stride)

    command = [str(binary), *job.args, str(job.file), f"--threads={threads}", *flags, "--format=json", "-o", "answer"]
    return Setting(" ".join(flags), command, "answer", read)


def twice_at_once(setting: Setting) -> Setting:
    """Two copies of a run of conelift. They share nothing, so they show what a second core is worth on the machine."""
    script = '"$@" twin & "$@" answer && wait $!'
    return dataclasses.replace(setting, command=["sh", "-c", script, "sh", *setting.command[:-1]])


def exact(name: str, program: Path, problem: Problem, threads: int) -> list[Setting]:
    """Singular and Macaulay2 do the whole job, the change of coordinates included."""

    def read(path: Path, stride: int) -> Claims:
        return claims.of_listing(path, problem, problem.characteristic or MODULUS, stride)

    def in_singular(method: str) -> Setting:
        files = {"script": singular.script(problem, reference=False, method=method, cores=threads)}
        command = [str(program), *singular.COMMAND[1:], "script"]
        parallel = method == "modStd" and threads > 1
        return Setting(method, command, singular.LISTING, read, files, {}, parallel, singular.complained)

    def in_macaulay2(method: str, characteristic: int = problem.characteristic) -> Setting:
        files = {"script": macaulay2.script(dataclasses.replace(problem, characteristic=characteristic), method)}
        return Setting(method, [program, "--script", "script"], singular.LISTING, read, files, parallel=False)

    if name == ONE_PRIME:
        return [in_macaulay2("minimalBetti", problem.characteristic or SMALL_PRIME)]
    if name == "m2":
        plain = ["gb"] if problem.command in ("pei", "project", "secant", "gb", "radical") else []
        return [in_macaulay2(method) for method in macaulay2.METHODS.get(problem.command, plain)]
    if problem.command != "gb":
        ways = {**singular_maps.METHODS, "betti": ("fres", "mres")}.get(problem.command, ["std"])
        return [in_singular(method) for method in ways if method != "modStd" or problem.characteristic == 0]
    # In a degree order, groebner calls std.
    methods = ["groebner"] if problem.order == "grevlex" else ["groebner", "std"]
    return [in_singular(method) for method in methods + ["modStd"] * (problem.characteristic == 0)]


def modular(name: str, program: Path, problem: Problem, threads: int) -> list[Setting]:
    """msolve and the groebner crate are handed the changed coordinates, and only their K_0 is compared."""
    if problem.command in ("pei", "project"):
        projection = Projection(problem)
        key, variables, target = "K0", projection.variables, projection.target
        generators: Sequence[Poly] = projection.generators()
        blocks = [projection.dropped, projection.along]
    elif problem.command in ("image", "join") and name == "msolve":
        graph = problem.graph()
        key, variables, target = "ideal", list(graph.variables), list(graph.variables[graph.count :])
        generators, blocks = graph.generators, [graph.count, 0]
    elif problem.command == "gb" and problem.order == "grevlex":
        key, variables, target = "ideal", problem.variables, problem.variables
        generators, blocks = problem.generators, [0, 0]
    else:
        return []
    generators = [shortened(poly, problem.characteristic) for poly in generators]
    files = {"input": plain_file(variables, problem.characteristic, [poly for poly in generators if poly])}

    def basis(lines: Iterable[str], stride: int) -> Claims:
        # The eliminated variables are the only ones with a t.
        wanted = (line.strip("[]:,\n ") for line in lines if not line.startswith("#") and "t" not in line)
        return {key: claims.digest(wanted, target, problem.characteristic or MODULUS, stride)}

    def read(path: Path, stride: int) -> Claims:
        with path.open() as lines:
            return basis(lines, stride)

    if name == "groebner":
        command = [str(program), "input", "answer", *map(str, blocks)]
        env = {"RAYON_NUM_THREADS": str(threads)}
        return [] if problem.characteristic else [Setting("F4", command, "answer", read, files, env)]
    command = [str(program), "-f", "input", "-o", "answer", "-t", str(threads), "-g", "2"]
    command += ["-e", str(sum(blocks))] if sum(blocks) else []
    return [Setting(f"-l {kind}", [*command, "-l", kind], "answer", read, files) for kind in ("44", "2")]

"""Answers in a form that can be compared across programs.

An answer is a table of claims. A number is its text. An ideal is a digest of its reduced basis that depends neither on
the names of the variables, nor on the order and scale of the generators, nor on the order of their terms. With the
modulus 0 the digest is of the exact rational coefficients, and otherwise of their residues.

A `stride` above 1 makes the digest of a large answer cheap. It then covers all leading monomials, which must be written
first, and the other terms of about one generator in so many, chosen by the leading monomial.
"""

import hashlib
import math
import re
import sys
import zlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from common import polynomial
from common.problem import Problem, names
from common.projection import Projection

Claims = dict[str, str]

sys.set_int_max_str_digits(0)

# Python converts digits in quadratic time, so residues are taken piece by piece.
PIECE = 400
FIRST_TERM = re.compile(r"\s*[+-]?[^+-]*")


def residue(digits: str, modulus: int) -> int:
    if len(digits) <= PIECE:
        return int(digits) % modulus
    first, shift = len(digits) % PIECE, pow(10, PIECE, modulus)
    value = int(digits[:first] or "0")
    for start in range(first, len(digits), PIECE):
        value = (value * shift + int(digits[start : start + PIECE])) % modulus
    return value


def coefficients(text: str, modulus: int) -> list[tuple[str, int]]:
    """The nonzero terms of a multiple of the polynomial that has no denominators."""
    terms = list(polynomial.terms(text))
    denominators = {denominator for _, _, denominator, _ in terms}
    if modulus:
        factor = {digits: pow(residue(digits, modulus), -1, modulus) for digits in denominators}
        values = [residue(numerator, modulus) * factor[digits] % modulus for _, numerator, digits, _ in terms]
    else:
        scale = math.lcm(*map(int, denominators))
        values = [int(numerator) * (scale // int(digits)) for _, numerator, digits, _ in terms]
    return [(term[3], -value if term[0] == "-" else value) for term, value in zip(terms, values, strict=True) if value]


def sampled(text: str, indices: Mapping[str, int], stride: int) -> str:
    """The whole generator if it is in the sample, and otherwise its leading term."""
    first = FIRST_TERM.match(text)
    lead = first[0] if first else ""
    monomials = [polynomial.read_monomial(term[3], indices) for term in polynomial.terms(lead)]
    return lead if zlib.crc32(repr(monomials).encode()) % stride else text


def digest(generators: Iterable[str], variables: Sequence[str], modulus: int, stride: int = 1) -> str:
    """The claim that an ideal has this reduced basis."""
    indices = {name: index for index, name in enumerate(variables)}
    monomials: dict[str, polynomial.Monomial] = {}
    hashes = []
    for text in generators:
        terms = []
        for monomial, value in coefficients(sampled(text, indices, stride), modulus):
            if monomial not in monomials:
                monomials[monomial] = polynomial.read_monomial(monomial, indices)
            terms.append((monomials[monomial], value))
        if not terms:
            continue
        terms.sort()
        if modulus:
            inverse = pow(terms[0][1], -1, modulus)
            normal = [(monomial, hex(value * inverse % modulus)) for monomial, value in terms]
        else:
            content = math.gcd(*(value for _, value in terms)) * (1 if terms[0][1] > 0 else -1)
            normal = [(monomial, hex(value // content)) for monomial, value in terms]
        hashes.append(hashlib.sha256(repr(normal).encode()).digest())
    return f"{len(hashes)} generators, digest {hashlib.sha256(b''.join(sorted(hashes))).hexdigest()[:24]}"


def as_set(digests: Iterable[str]) -> Claims:
    """The claims that these are the components, in any order."""
    ordered = sorted(digests)
    return {"components": str(len(ordered))} | {f"component{place}": text for place, text in enumerate(ordered)}


def of_conelift(answer: Mapping[str, Any], modulus: int, stride: int = 1) -> Claims:
    """The claims of a JSON answer."""
    variables = [coordinate["name"] for coordinate in answer.get("coordinates", [])] or answer["variables"]
    ideals = {f"K{k}": ideal for k, ideal in enumerate(answer.get("ideals", []))}
    if "ideal" in answer:
        ideals["K0" if answer["command"] == "project" else "ideal"] = answer["ideal"]
    ideals |= {f"K{locus['k']}": locus["ideal"] for locus in answer.get("loci", [])}
    for secant in answer.get("secants", []):
        ideals |= {f"{part}{secant['k']}": secant[part] for part in ("cone", "locus")}
    claims = {key: str(answer[key]) for key in ("index", "dimension", "degree") if key in answer}
    if "numerator" in answer:
        claims["numerator"] = ",".join(map(str, answer["numerator"]))
    if "betti" in answer:
        claims["betti"] = ";".join(",".join(map(str, row)) for row in answer["betti"])
    if "components" in answer:
        claims |= as_set(digest(prime["generators"], variables, modulus, stride) for prime in answer["components"])
    for key, ideal in ideals.items():
        claims[key] = digest(ideal["generators"], variables, modulus, stride)
        if "dimension" in ideal:
            claims[f"{key}.size"] = f"{ideal['dimension']},{ideal['degree']}"
    return claims


def of_listing(path: Path, problem: Problem, modulus: int, stride: int = 1) -> Claims:
    """The claims of a script's output: lines `KEY = VALUE`, and lines `KEY:` followed by a generator a line."""
    claims: Claims = {}
    ideals: dict[str, list[str]] = {}
    generators: list[str] = []
    for line in path.read_text().splitlines():
        if line.endswith(":"):
            generators = ideals[line[:-1]] = []
        elif "=" in line:
            key, _, value = line.partition("=")
            claims[key.strip()] = value.strip()
        else:
            generators.append(line)
    if claims.pop("finished", None) is None:
        raise ValueError("the script stopped before its end")
    if problem.command == "components":
        return as_set(digest(generators, problem.variables, modulus, stride) for generators in ideals.values())
    for key, generators in ideals.items():
        variables = Projection(problem).target if key.startswith("K") else problem.variables
        if problem.command in ("image", "join"):
            variables = names("y", len(problem.forms) or problem.size)
        claims[key] = digest(generators, variables, modulus, stride)
    return claims


def differences(ours: Claims, theirs: Claims) -> list[str]:
    """A line for each claim that the two do not share."""
    return [
        f"{key}: {ours.get(key, 'absent')} against {theirs.get(key, 'absent')}"
        for key in dict.fromkeys([*ours, *theirs])
        if ours.get(key) != theirs.get(key)
    ]

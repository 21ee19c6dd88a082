"""Partial elimination ideals, secant cones and Gröbner bases over Q, with proof, and exactly over prime fields.

The methods of `Ideal` do the work, and `make` has well-known examples.

>>> import conelift
>>> curve = conelift.make.scroll(4)
>>> [(locus.k, locus.ideal.degree) for locus in curve.multiple_loci(curve.random_centres(2))]
[(1, 4), (2, 3)]
"""

from . import _native, make
from .betti import BettiTable
from .components import Component, ConjugatePoints
from .errors import (
    Cancelled,
    Error,
    InputError,
    InputTypeError,
    InternalError,
    LimitError,
    MemoryLimitError,
    ProofError,
    ReadingNote,
    TimeLimitError,
)
from .hilbert import HilbertSeries
from .ideal import Ideal
from .maps import Projection, RationalMap
from .options import Options
from .point import Point, RandomCentres
from .polynomial import Form, Polynomial, Polynomials
from .progress import Forecast, Progress
from .results import Chain, MultipleLocus, Multiplicities, Saturation, Secant
from .ring import Ring

__version__: str = _native.VERSION

__all__ = [
    "BettiTable",
    "Cancelled",
    "Chain",
    "Component",
    "ConjugatePoints",
    "Error",
    "Forecast",
    "Form",
    "HilbertSeries",
    "Ideal",
    "InputError",
    "InputTypeError",
    "InternalError",
    "LimitError",
    "MemoryLimitError",
    "MultipleLocus",
    "Multiplicities",
    "Options",
    "Point",
    "Polynomial",
    "Polynomials",
    "Progress",
    "Projection",
    "ProofError",
    "RandomCentres",
    "RationalMap",
    "ReadingNote",
    "Ring",
    "Saturation",
    "Secant",
    "TimeLimitError",
    "make",
]

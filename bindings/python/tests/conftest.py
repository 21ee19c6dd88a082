import sys

import conelift
import pytest
from support import CUBIC


@pytest.fixture(autouse=True)
def limit_on_digits():
    """Sage lifts Python's limit when it is imported."""
    sys.set_int_max_str_digits(4300)


@pytest.fixture
def cubic():
    return conelift.Ideal(CUBIC, "a,b,c,d")

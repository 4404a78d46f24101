"""Adding up, to the same last digit on every machine."""

from collections.abc import Iterable
from functools import reduce
from operator import add


def stable_sum(values: Iterable[float]) -> float:
    """From left to right. The built-in `sum` changed in Python 3.12, and an audit may run on another version.

    A last digit can decide how a half rounds in a sentence, which of two equals ranks first, or whether a limit is met.
    """
    return reduce(add, values, 0)

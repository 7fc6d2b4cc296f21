"""The three verdicts of a design check, and how they combine."""

from collections.abc import Iterable

PASS = "pass"
FAIL = "fail"
NOT_COVERED = "not covered"


def verdict(is_met: bool, is_covered: bool = True) -> str:
    """Of a check whose figures are all known."""
    if not is_covered:
        return NOT_COVERED
    return PASS if is_met else FAIL


def bounded(is_met_at_worst: bool, is_met_at_best: bool) -> str:
    """Of a check with unknown figures. It has a verdict only if they cannot change it."""
    if is_met_at_worst:
        return PASS
    return NOT_COVERED if is_met_at_best else FAIL


def agreed(verdicts: Iterable[str]) -> str:
    """Of a check that can be read in several ways. It has a verdict only if they all give it."""
    distinct = set(verdicts)
    return distinct.pop() if len(distinct) == 1 else NOT_COVERED


def worst(verdicts: Iterable[str]) -> str:
    """Of checks that must all be met."""
    return max(verdicts, key=(PASS, NOT_COVERED, FAIL).index, default=PASS)


def best(verdicts: Iterable[str]) -> str:
    """Of checks of which one must be met."""
    return min(verdicts, key=(PASS, NOT_COVERED, FAIL).index)

"""The exceptions that woodfem raises on purpose."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the key and the remedy.

    Args:
        problem: What is wrong, and how to mend it. It is kept as an attribute, like the other two.
        key: The key, argument or flag at fault, if there is one.
        file: The file at fault, if there is one.

    Example:
        >>> try:
        ...     woodfem.Pushover(to="3 kN")
        ... except woodfem.InputError as error:
        ...     print(error.key)
        to
    """

    def __init__(self, problem: str, key: str = "", file: str = "") -> None:
        super().__init__(problem)
        self.problem = problem
        self.key = key
        self.file = file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.key, self.problem) if part)

    def __reduce__(self) -> tuple[type, tuple[str, str, str]]:
        return type(self), (self.problem, self.key, self.file)


class AnalysisError(RuntimeError):
    """An engine could not do what was asked, and there is no partial result to return."""


class CollapseError(AnalysisError):
    """The structure has fallen down."""


@contextmanager
def located(key: str = "", file: str | PathLike[str] = "") -> Iterator[None]:
    """Say where an InputError raised inside the block belongs."""
    try:
        yield
    except InputError as error:
        if not error.file:
            error.key = ".".join(part for part in (key, error.key) if part)
            error.file = str(file)
        raise


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for an unknown word: the nearest choice, or else all of them."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.lower(), by_lower_case, n=20)

    def likeness(choice: str) -> tuple[float, int]:
        """Among equals, the one that starts alike: N50 and not N75, for N5O."""
        ratio = difflib.SequenceMatcher(None, choice, word.lower()).ratio()
        return ratio, sum(word.lower().startswith(choice[:end]) for end in range(len(choice)))

    if nearest:
        return f"Did you mean '{by_lower_case[max(nearest, key=likeness)]}'?"
    return f"Choose from: {', '.join(by_lower_case.values())}."


def require_positive(**values: float) -> None:
    """Refuse any argument of a formula that is not above zero."""
    for key, value in values.items():
        if not value > 0:
            raise InputError("is too small: it must leave a value above zero.", key)

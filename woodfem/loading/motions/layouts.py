"""What unnamed columns of a plain motion are, judged by how their numbers behave."""

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError

_FILM_STEP = 0.001


def rises(values: Floats) -> bool:
    """As times do, even with a few of them out of order."""
    steps = np.diff(values)
    if len(steps) < 2 or values[-1] <= values[0]:
        return False
    return bool((steps >= 0).all() or (steps > 0).mean() > 0.95)


def is_a_clock(values: Floats) -> bool:
    """Whether many values go up in even steps, which no motion does."""
    steps = np.diff(values)
    return len(steps) > 10 and rises(values) and bool(steps.std() < 0.3 * steps.mean())


def is_counter(values: Floats) -> bool:
    """Whole numbers that go up by the same amount."""
    steps = np.diff(values)
    return bool((values % 1 == 0).all() and steps[0] > 0 and (steps == steps[0]).all())


def step_of(times: Floats, stated: float | None) -> float:
    """The step of evenly spaced times, which may have been rounded when they were written."""
    index = np.arange(len(times))
    steps = np.diff(times)
    mean = float(steps.mean())
    digits = next((n for n in range(9) if np.allclose(times, times.round(n), 0, 1e-10)), 9)
    rounding = 10.0**-digits if 10.0**-digits <= 0.7 * mean else 0.0
    slack = max(1.001 * rounding, 0.02 * mean)

    def fits(step: float, within: float) -> bool:
        return bool(np.ptp(times - step * index) <= within)

    if mean <= 0 or np.ptp(steps) > slack or not fits(mean, max(2 * slack, 0.25 * mean)):
        at = times[np.abs(steps - np.median(steps)).argmax()]
        raise InputError(
            f"the times are not evenly spaced, as after {at:g}. Mend them, write them with more "
            "decimals, or resample the motion."
        )
    # Rounded times leave a small range of steps open. A round step or rate in it is the true one.
    mean = float(np.polyfit(index, times, 1)[0]) if np.ptp(steps) > 1e-6 * mean else mean
    likely = [stated or mean, float(f"{mean:.2g}"), 1 / max(round(1 / mean), 1)]
    within = max(1.001 * rounding, 1e-6 * mean)
    if np.ptp(steps) <= 1e-6 * mean:
        return float(f"{mean:.10g}")
    return next((step for step in likely[not stated :] if fits(step, within)), mean)


def resampled(pairs: Floats) -> tuple[Floats, float, list[str]]:
    """Values, their step and a note, from uneven times and values in turn, as read off film."""
    times, values = pairs[: len(pairs) // 2 * 2].reshape(-1, 2).T
    if not rises(times) or times[-1] - times[0] > 1000:
        raise InputError("its times must rise, and span at most 1000 s. Fetch the file again.")
    # A millisecond is the finest that digitisers wrote, so it passes through nearly every point.
    even = np.arange(times[0], times[-1], _FILM_STEP)
    note = (
        f"Its {len(times)} uneven points are joined by straight lines, and read every millisecond."
    )
    return np.interp(even, np.maximum.accumulate(times), values), _FILM_STEP, [note]


def _spread(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def is_one_tone(rows: Floats) -> bool:
    """Whether the values, read along the rows, are a sine of slowly changing size.

    If its period divides a row, each column is smoother than the sine itself. But each value of a
    sine follows from the two before it, which that of another component does not.
    """
    if rows.shape[1] < 5 or len(rows) < 10:
        return False
    values = rows.ravel()
    before = np.column_stack([values[1:-1], values[:-2]])
    weights = np.linalg.lstsq(before, values[2:])[0]
    missed = values[2:] - before @ weights
    # A sine takes away the last value but one. Two series in turn would repeat it.
    return bool(weights[1] < -0.8 and _spread(missed) < 0.1 * _spread(np.diff(values)))


def runs_across(rows: Floats) -> bool | None:
    """Whether one series runs along the rows (True), or each column is a series (False).

    Neighbours in time are alike, so the order in which the values change least is the true one.
    None where the motion is too rough or too short to tell.
    """
    along = [_spread(each) for each in np.diff(rows, axis=1).T]
    wrap = _spread(rows[1:, 0] - rows[:-1, -1])
    down = _spread(np.diff(rows, axis=0))
    steps = [*along, wrap]
    margin = 1 + 3 / np.sqrt(len(rows))
    if len(rows) < 10:
        return None
    if is_one_tone(rows):
        return True
    if max(steps) < 1.3 * margin * min(steps) and np.mean(steps) * min(margin, 1.25) < down:
        return True
    # A record whose values are each held for two steps changes unevenly, but still least so.
    if max(steps) * min(margin, 1.25) < down:
        return True
    is_uneven = max(steps) > 2 * margin * min(steps) and max(steps) > down
    if down * margin < np.mean(steps) or is_uneven:
        return False
    return None


def is_rate_of(rate: Floats, values: Floats) -> bool:
    """Whether one series is the rate of change of another, to some scale."""
    change = np.diff(values)
    middle = (rate[1:] + rate[:-1]) / 2
    if len(change) < 20 or not np.ptp(change) or not np.ptp(middle):
        return False
    # The integral may have been summed forwards, backwards or by trapezoids, and then rounded.
    total = np.cumsum(rate)
    pairs = [(change, middle), (change, rate[1:]), (change, rate[:-1]), (values, total)]
    return any(np.ptp(b) > 0 and np.corrcoef(a, b)[0, 1] > 0.97 for a, b in pairs)

"""Putting off Ctrl-C and its like until it is safe to stop."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

# A polite kill, a closed terminal, and Ctrl-Break on Windows. No system has all three.
KILLS = tuple(
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
)


@contextmanager
def interrupts_held(*, until_repeated: bool = False) -> Iterator[list[int]]:
    """Yield a list of the signals that would have raised KeyboardInterrupt within the block.

    With `until_repeated` the second one does raise it, for a user who will not wait.
    """
    heard: list[int] = []

    def hold(handler: Callable[..., Any], number: int, frame: Any) -> None:
        try:
            handler(number, frame)
        except KeyboardInterrupt:
            if heard and until_repeated:
                raise
            heard.append(number)

    handlers = {}
    if threading.current_thread() is threading.main_thread():  # No other thread is interrupted.
        for number in (signal.SIGINT, *KILLS):
            handler = signal.getsignal(number)
            if callable(handler):
                handlers[number] = handler
                signal.signal(number, partial(hold, handler))
    try:
        yield heard
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)

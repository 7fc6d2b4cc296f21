"""Several runs at once. Each is a process of its own, so threads are enough to wait on them."""

import os
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed

from woodfem.analysis.result import Result
from woodfem.analysis.run import run
from woodfem.core.errors import InputError
from woodfem.structures.base import Structure


def worker_count(workers: int | None) -> int:
    if workers is not None and workers < 1:
        raise InputError("must be 1 or more.", "--workers")
    return workers or os.cpu_count() or 1


def run_all(
    structures: Sequence[Structure], workers: int | None = None, curve_only: bool = True
) -> Iterator[tuple[int, Result]]:
    """Yield each structure's index and result as it finishes."""
    abandoned = threading.Event()

    def listen(*_: int) -> None:
        if abandoned.is_set():
            raise KeyboardInterrupt

    with ThreadPoolExecutor(worker_count(workers)) as pool:
        futures = {
            pool.submit(run, structure, curve_only=curve_only, progress=listen): index
            for index, structure in enumerate(structures)
        }
        try:
            for future in as_completed(futures):
                yield futures.pop(future), future.result()
        finally:
            abandoned.set()
            pool.shutdown(cancel_futures=True)

"""Many jobs at once, in local processes or on a Dask cluster."""

import queue
import signal
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any, TypeVar

from woodfem.core.errors import InputError

Job = TypeVar("Job")
Answer = TypeVar("Answer")
# Idle workers leave after this many seconds, so none outlives a parent that was killed.
_IDLE_TIME = 20


def _leave_interrupts_to_the_parent() -> None:
    """A terminal sends these to every process that was started from it."""
    for name in ("SIGINT", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)


def in_processes(
    function: Callable[[Job], Answer], jobs: Sequence[Job], workers: int | None
) -> Generator[tuple[int, Answer | Exception], None, None]:
    """Yield each job's index with its answer, or with what went wrong, as it finishes."""
    import loky  # Unlike multiprocessing, it does not run the user's script again.

    if workers is not None and workers < 1:
        raise InputError("must be 1 or more.", "--workers")
    # A death breaks a whole pool, so each worker is a pool of its own.
    idle: queue.SimpleQueue[Any] = queue.SimpleQueue()
    pools: list[Any] = []
    closed = threading.Event()
    lock = threading.Lock()

    def attempt(job: Job) -> Answer | Exception:
        try:
            with lock:
                if closed.is_set():
                    return RuntimeError("interrupted")
                if idle.empty():
                    start = _leave_interrupts_to_the_parent
                    pools.append(loky.ProcessPoolExecutor(1, timeout=_IDLE_TIME, initializer=start))
                    idle.put(pools[-1])
                pool = idle.get()
                future = pool.submit(function, job)
            error = future.exception()
            if isinstance(error, loky.BrokenProcessPool):
                return RuntimeError("its worker process died")
            idle.put(pool)
            answer: Answer = future.result()
        except Exception as error:
            return error
        return answer

    with ThreadPoolExecutor(workers or loky.cpu_count()) as threads:
        try:
            futures = {threads.submit(attempt, job): index for index, job in enumerate(jobs)}
            for future in as_completed(futures):
                yield futures.pop(future), future.result()
        finally:
            with lock:
                closed.set()
            for pool in pools:
                pool.shutdown(kill_workers=bool(futures))


def on_cluster(
    function: Callable[[Job], Answer], jobs: Sequence[Job], scheduler: str
) -> Generator[tuple[int, Answer | Exception], None, None]:
    """The same, on the workers of a Dask scheduler. Jobs carry all their data with them."""
    try:
        import distributed
    except ImportError:
        remedy = 'needs Dask. Install woodfem with the "[dask]" extra.'
        raise InputError(remedy, "--scheduler") from None
    try:
        client = distributed.Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        remedy = f"nothing answers at '{scheduler}'. Start `dask scheduler`, and give its address."
        raise InputError(remedy, "--scheduler") from None
    with client:
        if not client.nthreads():
            raise InputError("it has no workers. Start `dask worker` first.", "--scheduler")
        batches = [list(range(len(jobs)))]
        while batches:
            batch = batches.pop()
            futures = {client.submit(function, jobs[index], pure=False): index for index in batch}
            for future in distributed.as_completed(list(futures), loop=client.loop):
                index = futures.pop(future)
                try:
                    answer = future.result()
                except distributed.KilledWorker:
                    # Dask also blames jobs that only waited on that worker, so each is tried alone.
                    if len(batch) > 1:
                        batches.append([index])
                        continue
                    answer = RuntimeError("its worker process died")
                except Exception as error:
                    answer = error
                yield index, answer

"""Runs a job in a child process, so that OpenSees can die, hang or print without harm."""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Generator, Sequence
from dataclasses import replace
from typing import IO, Any

from woodfem.elements import nails
from woodfem.engines.interface import Job, Send, Stopped
from woodfem.model.behaviour import Material
from woodfem.model.model import Model

# Loading OpenSees from a slow disk is not a hang.
_STARTING_TIME = 120.0


class Alive:
    """Sent before each attempt at a step, so that slow is not taken for hung."""


class Finished:
    pass


def _start(log: IO[bytes]) -> "subprocess.Popen[bytes]":
    # A fresh interpreter, not multiprocessing: that would run the user's script again.
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(entry or "." for entry in sys.path),
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
        # Large models wait on memory, and huge pages shorten that.
        "GLIBC_TUNABLES": os.environ.get("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1"),
    }
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "woodfem.engines.opensees.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=log,
        env=environment,
        # Ctrl-C is for the parent alone, which then stops the child and saves what it has.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _relay(child: "subprocess.Popen[bytes]", job: bytes, inbox: "queue.Queue[object]") -> None:
    assert child.stdin and child.stdout
    with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError), child.stdout:
        with child.stdin:
            child.stdin.write(job)
        while True:
            inbox.put(pickle.load(child.stdout))
    inbox.put(None)


def _last_output(log: IO[bytes]) -> str:
    log.seek(max(0, os.fstat(log.fileno()).st_size - 1000))
    lines = [line.strip() for line in log.read().decode(errors="replace").splitlines()]
    words = " ".join([line for line in lines if line and "Terminating" not in line][-2:])
    return f'. Its last output was "{words[-300:]}"' if words else ""


def _cause_of_death(child: "subprocess.Popen[bytes]") -> str:
    with contextlib.suppress(subprocess.TimeoutExpired):
        child.wait(5)
    code = child.returncode
    return str(signal.strsignal(-code)).lower() if code and code < 0 else f"exit status {code}"


def _in_child_process(
    job: Job, arguments: Sequence[Any], timeout: float
) -> Generator[object, None, None]:
    """Yield what `job(backend, send, *arguments)` sends. If it fails, the last is a Stopped."""
    inbox: queue.Queue[object] = queue.Queue()
    message = pickle.dumps((job, arguments, timeout))
    with tempfile.TemporaryFile() as log:
        child = _start(log)
        relay = threading.Thread(target=_relay, args=(child, message, inbox), daemon=True)
        try:
            relay.start()
            event = inbox.get(timeout=max(timeout, _STARTING_TIME))
            while event is not None and not isinstance(event, Finished | Stopped):
                if not isinstance(event, Alive):
                    yield event
                event = inbox.get(timeout=min(timeout, threading.TIMEOUT_MAX))
            if event is None:
                yield Stopped(
                    "crash", f"OpenSees died ({_cause_of_death(child)}){_last_output(log)}"
                )
            elif isinstance(event, Stopped):
                words = _last_output(log) if event.cause == "error" else ""
                yield Stopped(event.cause, event.reason + words)
        except queue.Empty:
            yield Stopped("hang", f"OpenSees hung, and gave no answer for {timeout:g} s")
        finally:
            child.kill()
            child.wait()


class OpenSeesEngine:
    name = "opensees"

    def adapted(self, model: Model) -> Model:
        return replace(nails.of_plain_springs(model), reduce=False)

    def lacks(self, material: Material) -> str:
        return ""

    def run(self, job: Job, arguments: Sequence[Any], receive: Send, timeout: float) -> None:
        with contextlib.closing(_in_child_process(job, arguments, timeout)) as events:
            for event in events:
                receive(event)

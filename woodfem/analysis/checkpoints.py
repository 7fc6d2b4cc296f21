"""Saving a run as it goes, and going on from there to the same answer.

A resumed run starts as any other does. At its first pause it takes on the saved state.
"""

import contextlib
import logging
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from woodfem import __version__
from woodfem.analysis.events import Paused
from woodfem.analysis.fingerprints import code_digest, data_digest
from woodfem.analysis.prepare import Prepared
from woodfem.analysis.recorder import Recorder
from woodfem.analysis.states import Bytes, Origin
from woodfem.analysis.storage import read_archive, write_archive
from woodfem.core.errors import InputError
from woodfem.core.interrupts import interrupts_held
from woodfem.loading.plan import Plan
from woodfem.model.model import Model

NAME = "run.checkpoint.npz"
NONE_ON_OPENSEES = (
    "The OpenSees engine writes no checkpoints, so --resume starts such a run from its beginning. "
    "The answer is not affected. The native engine can go on from where it stopped."
)
# The seconds between two checkpoints: at least so many, and so many times what the last one took.
SHORTEST_INTERVAL = 2.0
INTERVAL_OVER_COST = 30
_START_AGAIN = "or run without --resume to start again."
_log = logging.getLogger("woodfem")


@dataclass(frozen=True)
class _Identity:
    """What a run must share with the one that it goes on from."""

    woodfem: str
    code: str
    engine: str
    curve_only: bool
    model: str

    def objection(self, saved: "_Identity") -> str:
        if saved.code != self.code:
            return (
                f"woodfem has changed since version {saved.woodfem} wrote this checkpoint. Use the "
                f"same installation, {_START_AGAIN}"
            )
        if saved.engine != self.engine:
            return f"this checkpoint is of the {saved.engine} engine. Use that, {_START_AGAIN}"
        if saved.curve_only != self.curve_only:
            how = "with" if saved.curve_only else "without"
            return f"this checkpoint is of a run {how} --curve-only. Do the same, {_START_AGAIN}"
        if saved.model != self.model:
            return (
                "the model, its analysis or a file that it names has changed since this checkpoint "
                f"was written. Put it back as it was, {_START_AGAIN}"
            )
        return ""


@dataclass(frozen=True)
class _Checkpoint:
    identity: _Identity
    origin: int
    step: int
    state: list[object]
    arrays: Bytes


def discard(folder: Path) -> None:
    """Remove the checkpoint of a run whose results are safe."""
    with contextlib.suppress(OSError):
        (folder / NAME).unlink()


class Checkpoints:
    """Those of one run. Each takes the place of the last, once all of it is on the disk."""

    def __init__(
        self, folder: Path, resume: bool, recorder: Recorder, engine: str, curve_only: bool
    ) -> None:
        self._path = folder / NAME
        self._recorder = recorder
        model = data_digest((recorder.model, recorder.plan))
        self._identity = _Identity(__version__, code_digest(), engine, curve_only, model)
        self._origin: Origin | None = None
        self._due = time.monotonic() + SHORTEST_INTERVAL
        self._saved_step = 0
        self._has_failed = False
        self._to_restore = self._to_resume() if resume else None
        if not resume:
            self._spare_earlier()
        with contextlib.suppress(OSError):
            for unfinished in folder.glob(f".*-{NAME}"):  # A kill left it half written.
                unfinished.unlink()

    def _read(self) -> _Checkpoint:
        try:
            saved = read_archive(_Checkpoint, self._path)
        except InputError:
            problem = "this checkpoint is damaged, or from another woodfem. Run without --resume."
            raise InputError(problem, file=str(self._path)) from None
        if objection := self._identity.objection(saved.identity):
            raise InputError(objection, file=str(self._path))
        return saved

    def _to_resume(self) -> _Checkpoint | None:
        if self._path.exists():
            return self._read()
        _log.warning(f"{self._path.parent} has no checkpoint, so the run starts afresh.")
        return None

    def _spare_earlier(self) -> None:
        """Forgetting --resume must not cost the work that is saved."""
        with contextlib.suppress(InputError):
            self._saved_step = self._read().step
            _log.warning(
                f"This run has a checkpoint at step {self._saved_step}, but is starting again. To "
                "go on from there, stop it and add --resume."
            )

    def _begin(self, paused: Paused) -> None:
        self._origin = Origin([paused.monitor, self._recorder], constant=(Model, Plan, Prepared))
        saved = self._to_restore
        if saved is None:
            return
        if saved.origin != self._origin.fingerprint:
            raise InputError(
                "this computer rounds differently from the one that wrote this checkpoint. Use the "
                f"same kind of processor, libraries and number of threads, {_START_AGAIN}",
                file=str(self._path),
            )
        self._origin.restore(saved.state, saved.arrays)
        self._to_restore = None
        self._saved_step = saved.step
        _log.warning(f"Going on from step {saved.step} of {self._recorder.steps}.")

    def _save(self) -> None:
        step = self._recorder.count - 1
        if self._origin is None or step <= self._saved_step:
            return
        start = time.monotonic()
        try:
            saved = _Checkpoint(
                self._identity, self._origin.fingerprint, step, *self._origin.changes()
            )
            write_archive(saved, self._path, compress=False)
            self._saved_step = step
        except (InputError, MemoryError, TypeError) as error:  # None is worth the run itself.
            if not self._has_failed:
                reason = str(error).removesuffix(" Choose another place.") or "Memory is short."
                _log.warning(
                    f"A checkpoint was not saved. {reason} The answer is not affected: the run "
                    "goes on, and will try again."
                )
            self._has_failed = True
        now = time.monotonic()
        self._due = now + max(SHORTEST_INTERVAL, INTERVAL_OVER_COST * (now - start))

    @contextlib.contextmanager
    def listening(self) -> Iterator[Callable[[Paused], None]]:
        """Yield what to call at each pause. From the first, Ctrl-C waits for the next."""
        interrupts: list[int] = []

        def pause(paused: Paused) -> None:
            nonlocal interrupts
            if self._origin is None:
                self._begin(paused)
                interrupts = stack.enter_context(interrupts_held(until_repeated=True))
            if interrupts:
                self._save()
                raise KeyboardInterrupt
            if time.monotonic() >= self._due:
                self._save()

        with contextlib.ExitStack() as stack:
            yield pause

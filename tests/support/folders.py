"""Stand-ins for a disk that fails."""

import errno
import os
import shutil
from pathlib import Path
from types import SimpleNamespace


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def disk_full(*arguments, **keys):
    raise OSError(errno.ENOSPC, "No space left on device")


def leave_free(size, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(total=10**9, free=size))


def opened_elsewhere(path, monkeypatch):
    """Windows neither moves nor replaces a file that another program has open."""

    def rename(source, target, real=os.replace):
        if path in (Path(source), Path(target)):
            raise PermissionError(errno.EACCES, "Access is denied")
        real(source, target)

    monkeypatch.setattr(os, "replace", rename)

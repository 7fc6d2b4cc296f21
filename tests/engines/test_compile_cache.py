"""Nothing that is wrong with the cache of compiled code stops a run."""

import runpy

import numba
import pytest
from numba.core import caching

from woodfem.engines.native import compiling

from support.folders import disk_full

SOURCE = """
from woodfem.engines.native.compiling import entry

@entry
def double(value):
    return 2 * value
"""


@pytest.fixture
def fresh_kernel(tmp_path, monkeypatch):
    """Gives the kernel as a new process would find it."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "small.py").write_text(SOURCE)
    return lambda: runpy.run_path(str(tmp_path / "small.py"), run_name="__main__")["double"]


def zeroed_in_the_code(content):
    start = content.index(b"ELF") if b"ELF" in content else len(content) // 8
    return content[: start + 100] + bytes(300) + content[start + 400 :]


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("*.nbi", lambda content: b""),
        ("*.nbi", lambda content: content[:-20]),
        ("*.nbc", lambda content: b""),
        ("*.nbc", zeroed_in_the_code),
    ],
)
def test_a_damaged_cache_mends_itself(fresh_kernel, tmp_path, pattern, damage):
    fresh_kernel()(1)
    (path,) = tmp_path.rglob(pattern)
    path.write_bytes(damage(path.read_bytes()))
    for hits in (0, 1):
        double = fresh_kernel()
        assert double(21) == 42
        assert sum(double.stats.cache_hits.values()) == hits


def test_a_full_cache_disk_costs_only_a_notice(fresh_kernel, monkeypatch, caplog):
    monkeypatch.setattr(caching.IndexDataCacheFile, "save", disk_full)
    monkeypatch.setattr(compiling._Cache, "has_failed", False)
    assert fresh_kernel()(21) == 42
    assert "NUMBA_CACHE_DIR" in caplog.text

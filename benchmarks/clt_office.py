"""The four-storey CLT office against the benchmark wall: python benchmarks/clt_office.py"""

import time
from pathlib import Path

import woodfem

HERE, times = Path(__file__).parent, []
woodfem.run(woodfem.load(HERE / "osb-wall.toml"))  # The engine is compiled, or loaded.
for path in (HERE / "osb-wall.toml", HERE.parent / "examples/clt-office.toml"):
    start = time.perf_counter()
    result = woodfem.run(woodfem.load(path))
    times.append(time.perf_counter() - start)
    print(f"{result}: {times[-1]:.1f} s, {times[-1] / times[0]:.1f} times the wall")

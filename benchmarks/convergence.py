"""How many random structures finish: python benchmarks/convergence.py [FIRST LAST]"""

import sys
import time
from functools import partial

from random_structures import random_structure

import woodfem
from woodfem.analysis.batch import in_processes

first, last = map(int, sys.argv[1:] or (0, 999))
structures = [random_structure(seed) for seed in range(first, last + 1)]
start, strict, finished = time.perf_counter(), 0, 0
for _, result in in_processes(partial(woodfem.run, curve_only=True), structures, None):
    if isinstance(result, Exception):
        raise result
    loosened = [each["unbalance_N"] for each in result.details["solver"]["loosened"]]
    finished += result.status == "completed"
    strict += result.status == "completed" and not loosened
    if loosened or result.message:
        worst = max(loosened, default=0) / max(result.peak_force, 1)
        looser = f"{len(loosened)} steps loosened, by up to {worst:.2%} of the peak"
        print(f"{result.name}: {looser}. {result.message}", flush=True)
print(f"Of {len(structures)}, {finished} finished and {strict} never loosened the tolerance.")
print(f"{time.perf_counter() - start:.0f} s")

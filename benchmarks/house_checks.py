"""The design checks of the example house, start-up included: python benchmarks/house_checks.py"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HOUSE = Path(__file__).resolve().parent.parent / "examples/two-storey-house.toml"


def seconds(folder, *flags):
    start = time.perf_counter()
    words = [sys.executable, "-m", "woodfem", "design", HOUSE, "--code", "japan", *flags]
    subprocess.run(words, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for flags in (["--json"], ["--report", "checks.html"]):
            print(
                f"{flags[0]}: {statistics.median(seconds(folder, *flags) for _ in range(5)):.2f} s"
            )

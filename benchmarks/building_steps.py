"""Whether random buildings finish, and how far a quartered step moves their work:
python benchmarks/building_steps.py [FIRST LAST [WORKERS]]"""

import sys
from collections import Counter

from random_buildings import random_building

import woodfem
from woodfem.analysis.batch import in_processes

NOTABLE = 0.03


def ending(result):
    if result.details["building"]["collapse"]:
        return "named its collapse"
    return "finished" if result.status == "completed" else "stopped"


def tried(seed):
    """How it ended, the change in its work, and a line about it."""
    try:
        building = random_building(seed)
        result = woodfem.run(building, curve_only=True)
    except woodfem.InputError as error:
        return "refused", 0.0, f"{seed}: {error}"
    step = float(result.curve.displacement[1]) / 4
    finer = building.replace(analysis=building.analysis.replace(step=step))
    change = woodfem.run(finer, curve_only=True).energy / result.energy - 1
    return ending(result), change, f"{result.name}: work {change:+.1%}. {result.message}"


def main():
    first, last, workers = (*map(int, sys.argv[1:] or (0, 199)), None)[:3]
    endings = Counter()
    changes = []
    for index, found in in_processes(tried, range(first, last + 1), workers):
        if isinstance(found, Exception):
            found = "failed", 0.0, f"{first + index}: {found!r}"
        how, change, line = found
        endings[how] += 1
        changes.append(abs(change))
        print(f"{how}: {line}", flush=True)
    print(", ".join(f"{count} {how}" for how, count in endings.items()))
    moved = sum(change > NOTABLE for change in changes)
    print(f"The work of {moved} moved by over {NOTABLE:.0%}, and the most by {max(changes):.1%}.")


if __name__ == "__main__":
    main()

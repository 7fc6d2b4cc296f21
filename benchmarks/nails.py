"""The forms of nail against the isotropic one, in cycles: python benchmarks/nails.py"""

from pathlib import Path

import woodfem

HERE = Path(__file__).parent
door = woodfem.load(HERE.parent / "examples/door-wall.toml")
WALLS = {
    "Benchmark wall": woodfem.load(HERE / "osb-wall.toml"),
    "House wall": woodfem.load(HERE.parent / "examples/house-wall.toml").replace(
        analysis=woodfem.Cyclic(protocol="japan", then="1/15 rad")
    ),
    "Door wall": door,
}
FORMS = ("isotropic", "radial", "oriented", "xy")

print("| Peak, work | " + " | ".join(FORMS[1:]) + " |\n|---|---|---|---|")
for name, wall in WALLS.items():
    first, *others = (woodfem.run(wall.replace(nail_springs=f), curve_only=True) for f in FORMS)
    cells = [
        f"{each.peak_force / first.peak_force - 1:+.1%}, {each.energy / first.energy - 1:+.1%}"
        for each in others
    ]
    print(f"| {name} | " + " | ".join(cells).replace("%", " %").replace("-", "−") + " |")

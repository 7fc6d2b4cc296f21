"""A nail-level time history beside that of one spring: python benchmarks/equivalent_spring.py"""

from pathlib import Path

import woodfem

wall = woodfem.load(Path(__file__).parent.parent / "examples/house-wall.toml")
models = {"Nail by nail": wall} | {
    f'`method = "{method}"`': woodfem.StoreyModel(
        storeys={"height": 2730, "weight": "10 kN", "walls": {"model": wall, "method": method}},
        p_delta=False,
    )
    for method in ("fit", "trilinear")
}
analyses = [
    woodfem.TimeHistory(x={"spectrum": "level-2", "seed": seed, "duration": 15}, damping=0.03)
    for seed in (1, 2, 3)
]
print("| Peak sway, peak shear | Seed 1 | Seed 2 | Seed 3 |\n|---|---|---|---|")
for name, model in models.items():
    results = [woodfem.run(model.replace(analysis=each), curve_only=True) for each in analyses]
    assert all(result.status == "completed" for result in results)
    cells = [
        f"{abs(result.curve.displacement).max():.0f} mm, {result.peak_force / 1000:.1f} kN"
        for result in results
    ]
    print(f"| {name} | {' | '.join(cells)} |")

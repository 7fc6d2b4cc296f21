"""A model and its analysis as a stand-alone OpenSeesPy script or Tcl file."""

import inspect
import json
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from itertools import pairwise
from string import Template
from types import ModuleType
from typing import Any

import numpy as np

from woodfem import __version__
from woodfem.analysis.prepare import Prepared, preload_shares
from woodfem.analysis.static import push_of
from woodfem.analysis.transient import directions_of
from woodfem.core.units import GRAVITY
from woodfem.engines.interface import ACTUATOR_STIFFNESS
from woodfem.engines.opensees import loader, stages, stepping
from woodfem.engines.opensees.commands import structure
from woodfem.engines.opensees.tags import Command, Tags
from woodfem.loading.plan import Plan
from woodfem.model.model import Model, Terms, scaled
from woodfem.model.variants import linearised

# ARPACK needs a mass on every freedom.
_TRACE_OF_MASS = 1e-9
# It finds more modes than are printed, since it could miss one of a pair with equal periods.
_SPARE_MODES = 4


class _Script(Template):
    delimiter = "@"  # Tcl has its own use for the dollar sign.


def fill_template(template: str, /, **values: Any) -> str:
    text = files(__package__).joinpath("templates", template).read_text("utf-8")
    return _Script(text).substitute(values)


def _comment(text: str) -> str:
    """Users' text on one line, and without the backslash that would continue a Tcl comment."""
    return "".join(c if c.isprintable() and c != "\\" else " " for c in text)


def _word(value: Any) -> str:
    return repr(float(value)) if isinstance(value, float) else str(value)


def _python_lines(script: Sequence[Command]) -> str:
    def line(name: str, *arguments: Any) -> str:
        words = (json.dumps(each) if isinstance(each, str) else _word(each) for each in arguments)
        return f"# {_comment(arguments[0])}" if name == "#" else f"ops.{name}({', '.join(words)})"

    return "\n".join(line(*command) for command in script)


def _tcl(command: Command) -> str:
    if command[0] == "#":
        return f"# {_comment(command[1])}"
    words = [re.sub(r"([^\w.+-])", r"\\\1", _word(each)) for each in command]
    if command[0] == "timeSeries" and "-values" in words:
        return "{} -values {{{}}}".format(*" ".join(words).split(" -values "))
    return " ".join(words)


def _tcl_lines(script: Sequence[Command]) -> str:
    """In Tcl, the loads of a pattern stand inside its braces."""
    lines = []
    for command, after in zip(script, [*script[1:], ("",)], strict=False):
        ending = " {" * (command[0] == "pattern")
        ending += "\n}" * (command[0] in ("pattern", "load") and after[0] != "load")
        lines.append("    " * (command[0] == "load") + _tcl(command) + ending)
    return "\n".join(lines)


@dataclass(frozen=True)
class _Language:
    ending: str
    write: Callable[[Sequence[Command]], str]
    gap: str
    row: str
    """The form of a row of a table."""
    block: str
    """The form of a limit with the terms that it is for."""
    ground: str
    """How the ground's acceleration is read from its pattern."""

    def listed(self, values: Iterable[Any]) -> str:
        text = self.gap.join(map(_word, values))
        return textwrap.fill(
            text, 96, initial_indent="    ", subsequent_indent="    ", break_on_hyphens=False
        )

    def table(self, rows: Iterable[Iterable[Any]]) -> str:
        return self.listed(self.row.format(self.gap.join(map(_word, row))) for row in rows)

    def terms(self, model: Model, tags: Tags, terms: Terms) -> str:
        """A sum of freedoms, as rows of a node, its freedom in OpenSees, and a weight."""
        weights = model.vector(terms)
        return self.table(
            (tags.nodes[node], freedom, weight)
            for node in np.flatnonzero(weights.any(axis=1)).tolist()
            for freedom, weight in enumerate(tags.in_opensees(node, weights[node]), start=1)
            if weight
        )


_PYTHON = _Language(
    "py", _python_lines, ", ", "({})", "    ({!r}, [\n{}\n    ]),", "ops.getLoadFactor({})"
)
_TCL = _Language("tcl", _tcl_lines, " ", "{}", "    {!r} {{\n{}\n    }}", "[getLoadFactor {}]")


def _for_modes(model: Model) -> Model:
    mass = model.nodes.mass
    model = linearised(model, lambda role: role.in_modes)
    trace = _TRACE_OF_MASS * mass[:, :2].sum() / len(mass)
    return replace(model, nodes=replace(model.nodes, mass=np.maximum(mass, trace)))


def _fill(language: _Language, name: str, /, **values: Any) -> str:
    return fill_template(f"{name}.{language.ending}.txt", **values)


def _modes(language: _Language, prepared: Prepared, plan: Plan, model: Model, tags: Tags) -> str:
    assert prepared.modes
    periods = prepared.modes.periods[: plan.modes]
    sought = len(periods) + _SPARE_MODES
    # ARPACK also needs twice as many equations as modes. LAPACK, which does not, can be 3 % off.
    lacking = 2 * sought + 1 - int((~model.nodes.held[model.nodes.rotates]).sum())
    padding = stages.oscillators(model, tags, periods[-1] / np.arange(10, 10 + lacking))
    return _fill(
        language, "modes", padding=language.write(padding), sought=sought, count=len(periods)
    )


def _preload(language: _Language, prepared: Prepared, tags: Tags) -> str:
    model = prepared.model
    system = "UmfPack" if prepared.shake else "SparseSYM"
    return _fill(
        language,
        "preload",
        solver=language.write(stages.static_solver(prepared.tolerance, system)),
        tolerance=repr(prepared.tolerance),
        friction=language.table(stages.friction(model, tags)),
        height=repr(float(model.floors[-1].level)),
        vertical_load=language.write(stages.vertical_load(model, tags)),
        load_steps=language.gap.join(map(str, preload_shares(model))),
    )


def _push(language: _Language, prepared: Prepared, plan: Plan, tags: Tags) -> str:
    model = prepared.model
    push = push_of(model, plan)
    stops = [
        (stop, int(stop == target))
        for start, target in pairwise(prepared.targets.tolist())
        for stop in stages.stops(push, start, target)
    ]
    return _fill(
        language,
        "push",
        actuator=language.write(stages.actuator(model, tags)),
        control=language.terms(model, tags, [(model.control, model.direction, 1.0)]),
        targets=language.table(stops),
        stiffness=repr(ACTUATOR_STIFFNESS),
    )


def _watched_drifts(model: Model) -> list[list[Terms]]:
    """For each storey, its drift each way and that of each wall line."""
    return [
        [floor.drift(0), floor.drift(1), *(model.gauges[name] for name, _ in floor.walls)]
        for floor in model.floors
    ]


def _shake(language: _Language, prepared: Prepared, plan: Plan, tags: Tags) -> str:
    model = prepared.model
    stage = prepared.shake
    assert stage and plan.shaking
    direction = directions_of(model, stage)[0]
    pattern = stages.GROUND_PATTERN + direction
    masses = [
        term
        for floor in model.floors
        for term in scaled(floor.weight / GRAVITY, floor.motion[direction])
    ]
    drifts = [
        language.block.format(
            float(plan.shaking.collapse_drift * height), language.terms(model, tags, terms)
        )
        for height, storey in zip(model.storey_heights, _watched_drifts(model), strict=True)
        for terms in storey
        if terms
    ]
    return _fill(
        language,
        "shake",
        shaking=language.write(stages.shaking(model, tags, stage, prepared.tolerance)),
        tolerance=repr(prepared.tolerance),
        roof=language.terms(model, tags, model.floors[-1].motion[direction]),
        masses=language.terms(model, tags, masses),
        mass=repr(float(sum(floor.weight for floor in model.floors) / GRAVITY)),
        drifts="\n".join(drifts),
        ground=language.ground.format(pattern) if stage.ground[direction].any() else "0.0",
        dt=repr(float(prepared.targets[1])),
        steps=len(prepared.targets) - 1,
    )


def _analysis(language: _Language, prepared: Prepared, plan: Plan, model: Model, tags: Tags) -> str:
    if plan.modes:
        return _modes(language, prepared, plan, model, tags)
    start = _preload(language, prepared, tags)
    if prepared.shake:
        return start + _shake(language, prepared, plan, tags)
    return start + _push(language, prepared, plan, tags)


def _notes(prepared: Prepared, plan: Plan) -> list[str]:
    """How the script differs from a run in ways that leave its own answer right."""
    model = prepared.model
    notes = []
    if model.spokes:
        notes.append(
            "OpenSees has no isotropic nail, so each is six radial springs, as in "
            "`woodfem run --engine opensees`."
        )
    if prepared.shake and len(directions := directions_of(model, prepared.shake)) > 1:
        notes.append(f"It prints the sway and the base shear along {'xy'[directions[0]]} only.")
    if not plan.modes:
        notes.append(
            "It makes none of the checks of `woodfem run`, such as for a spring that has passed "
            "the end of its law."
        )
    if plan.shaking:
        notes.append(
            "It ends with the `rest`. A run goes on from there while a drift still grows, so give "
            "a rest that is long enough to show whether the structure stands."
        )
    return notes


def _head(prepared: Prepared, plan: Plan) -> str:
    remarks = [f"Warning: {each}" for each in prepared.model.warnings]
    remarks += [f"Note: {each}" for each in _notes(prepared, plan)]
    return "".join(
        textwrap.fill(_comment(each), 100, initial_indent="# ", subsequent_indent="#   ") + "\n"
        for each in remarks
    )


def _script(language: _Language, prepared: Prepared, plan: Plan, entry: str, **more: Any) -> str:
    model = _for_modes(prepared.model) if plan.modes else prepared.model
    tags = Tags(model)
    names = model.nodes.names.items()
    return _fill(
        language,
        "script",
        version=__version__,
        name=_comment(model.name),
        head=_head(prepared, plan),
        nodes="\n".join(entry.format(_comment(name), tags.nodes[node]) for name, node in names),
        structure=language.write(structure(model, tags)),
        analysis=_analysis(language, prepared, plan, model, tags).rstrip(),
        tolerance=repr(prepared.tolerance),
        **more,
    )


def python_script(prepared: Prepared, plan: Plan) -> str:
    def body(module: ModuleType) -> str:
        return inspect.getsource(module).split('"""', 2)[2].strip()

    sources = {"loader": body(loader), "stepping": body(stepping)}
    return _script(_PYTHON, prepared, plan, "    {!r}: {},", **sources)


def tcl_script(prepared: Prepared, plan: Plan) -> str:
    """Its template takes the steps of `stepping`, with the same settings."""

    def resorts(*chosen: tuple[tuple[Command, int], int]) -> str:
        return "\n".join(
            f"    {{{_tcl(algorithm)}}} {iterations} {loosening}"
            for (algorithm, iterations), loosening in chosen
        )

    settings = {
        "usual": resorts((stepping.USUAL, 1)),
        "second": resorts((stepping.SECOND, 1)),
        "patient": resorts(*((method, 1) for method in stepping.PATIENT)),
        "on_a_jump": resorts(*stepping.LOOSER[:3]),
        "looser": resorts(*stepping.LOOSER),
        "halvings": stepping.HALVINGS,
        "most_halvings": stepping.MOST_HALVINGS,
        "fine_splits": stepping.FINE_SPLITS,
        "least_pressure": stepping.LEAST_PRESSURE,
    }
    return _script(_TCL, prepared, plan, "#   {1}: {0}", **settings)

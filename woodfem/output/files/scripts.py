"""A model and its analysis as a stand-alone OpenSeesPy script or Tcl file."""

import inspect
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from string import Template
from types import ModuleType
from typing import Any

import numpy as np

from woodfem import __version__
from woodfem.analysis.prepare import LOAD_STEPS, Prepared
from woodfem.analysis.transient import directions_of
from woodfem.core.arrays import Floats
from woodfem.engines.interface import ACTUATOR_STIFFNESS
from woodfem.engines.opensees import loader, stages, stepping
from woodfem.engines.opensees.commands import structure
from woodfem.engines.opensees.tags import Command, Tags
from woodfem.loading.plan import Plan
from woodfem.model.model import Model
from woodfem.model.variants import linearised

# ARPACK needs a mass on every freedom, and more equations than a very small model has.
_TRACE_OF_MASS = 1e-9
_FEW_FREEDOMS = 300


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
        words = (f'"{each}"' if isinstance(each, str) else _word(each) for each in arguments)
        return f"# {_comment(arguments[0])}" if name == "#" else f"ops.{name}({', '.join(words)})"

    return "\n".join(line(*command) for command in script)


def _tcl(command: Command) -> str:
    words = list(map(_word, command))
    if "-values" in words:
        return "{} -values {{{}}}".format(*" ".join(words).split(" -values "))
    return f"# {_comment(command[1])}" if command[0] == "#" else " ".join(words)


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
    group: str

    def listed(self, values: Iterable[Any]) -> str:
        text = self.gap.join(each if isinstance(each, str) else f"{each:.10g}" for each in values)
        return textwrap.fill(text, 96, initial_indent="    ", subsequent_indent="    ")

    def terms(self, tags: Tags, weights: Floats) -> str:
        """A sum of freedoms, as groups of a node, its freedom in OpenSees, and a weight."""
        return self.listed(
            self.group.format(tags.nodes[node], freedom, weight)
            for node in np.flatnonzero(weights.any(axis=1)).tolist()
            for freedom, weight in enumerate(tags.in_opensees(node, weights[node]), start=1)
            if weight
        )


_PYTHON = _Language("py", _python_lines, ", ", "({}, {}, {!r})")
_TCL = _Language("tcl", _tcl_lines, " ", "{} {} {!r}")


def _for_modes(model: Model) -> Model:
    mass = model.nodes.mass
    model = linearised(model, lambda role: role.in_modes)
    trace = _TRACE_OF_MASS * mass[:, :2].sum() / len(mass)
    return replace(model, nodes=replace(model.nodes, mass=np.maximum(mass, trace)))


def _analysis(language: _Language, prepared: Prepared, plan: Plan, model: Model, tags: Tags) -> str:
    def fill(name: str, **values: Any) -> str:
        return fill_template(f"{name}.{language.ending}.txt", **values)

    if plan.modes and prepared.modes:
        is_small = (~model.nodes.held).sum() < _FEW_FREEDOMS
        count = min(plan.modes, len(prepared.modes.periods))
        return fill("modes", count=count, solver="-fullGenLapack" if is_small else "-genBandArpack")
    loads = stages.vertical_load(model, tags)
    stage = prepared.shake
    solver = stages.static_solver(prepared.tolerance, "UmfPack" if stage else "SparseSYM")
    start = fill(
        "preload",
        solver=language.write(solver),
        tolerance=repr(prepared.tolerance),
        vertical_load=language.write(loads),
        load_steps=language.gap.join(map(str, LOAD_STEPS if loads else ())),
    )
    if stage is None:
        return start + fill(
            "push",
            actuator=language.write(stages.actuator(model, tags)),
            control=language.terms(tags, model.vector([(model.control, model.direction, 1.0)])),
            targets=language.listed(prepared.targets[1:]),
            stiffness=repr(ACTUATOR_STIFFNESS),
        )
    assert plan.shaking
    direction = directions_of(model, stage)[0]
    masses = model.nodes.mass * model.influence(direction)
    return start + fill(
        "shake",
        shaking=language.write(stages.shaking(model, tags, stage, prepared.tolerance)),
        tolerance=repr(prepared.tolerance),
        roof=language.terms(tags, model.vector(model.floors[-1].motion[direction])),
        masses=language.terms(tags, masses),
        mass=repr(float((masses * model.influence(direction)).sum())),
        pattern=stages.GROUND_PATTERN + direction,
        dt=repr(float(prepared.targets[1])),
        steps=len(prepared.targets) - 1,
        farthest=repr(plan.shaking.collapse_drift * model.floors[-1].level),
    )


def _script(language: _Language, prepared: Prepared, plan: Plan, entry: str, **more: Any) -> str:
    model = _for_modes(prepared.model) if plan.modes else prepared.model
    tags = Tags(model)
    names = model.nodes.names
    return fill_template(
        f"script.{language.ending}.txt",
        version=__version__,
        name=_comment(model.name),
        nodes="\n".join(entry.format(name, tags.nodes[node]) for name, node in names.items()),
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
    def methods(*chosen: tuple[Command, int]) -> str:
        return " ".join(f"{{{_tcl(algorithm)}}} {iterations}" for algorithm, iterations in chosen)

    quick = methods(stepping.USUAL, stepping.SECOND)
    patient = methods(*stepping.PATIENT)
    settings = {"quick": quick, "patient": patient, "halvings": stepping.HALVINGS}
    return _script(_TCL, prepared, plan, "#   {1}: {0}", **settings)

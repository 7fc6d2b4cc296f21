"""A model and its analysis as a stand-alone OpenSeesPy script or Tcl file."""

import inspect
import textwrap
from collections.abc import Callable, Iterable, Sequence
from importlib.resources import files
from string import Template
from types import ModuleType
from typing import Any

from woodfem import __version__
from woodfem.analysis import commands, loader, stepping
from woodfem.analysis.commands import Command, Tags
from woodfem.analysis.prepare import Prepared
from woodfem.analysis.stages import LOAD_STEPS
from woodfem.loading.plan import Plan


class _Script(Template):
    delimiter = "@"  # Tcl has its own use for the dollar sign.


def fill_template(template: str, /, **values: Any) -> str:
    text = files(__package__).joinpath("templates", template).read_text("utf-8")
    return _Script(text).substitute(values)


def _comment(text: str) -> str:
    """Users' text on one line, and without the backslash that would continue a Tcl comment."""
    return "".join(c if c.isprintable() and c != "\\" else " " for c in text)


def _python(command: Command) -> str:
    name, *arguments = command
    words = (f'"{each}"' if isinstance(each, str) else _word(each) for each in arguments)
    return f"ops.{name}({', '.join(words)})"


def _word(value: Any) -> str:
    return repr(float(value)) if isinstance(value, float) else str(value)


def _tcl(command: Command) -> str:
    return " ".join(map(_word, command))


def _lines(script: Iterable[Command], spell: Callable[[Command], str]) -> str:
    return "\n".join(f"# {_comment(c[1])}" if c[0] == "#" else spell(c) for c in script)


def _tcl_lines(script: Sequence[Command]) -> str:
    """In Tcl, the loads of a pattern stand inside its braces. They always end a stage."""
    loads = [command for command in script if command[0] == "load"]
    head = _lines(script[: len(script) - len(loads)], _tcl)
    return f"{head} {{\n{textwrap.indent(_lines(loads, _tcl), '    ')}\n}}" if loads else head


def _body(module: ModuleType) -> str:
    return inspect.getsource(module).split('"""', 2)[2].strip()


def _fill(template: str, prepared: Prepared, plan: Plan, write: Any, gap: str, **more: Any) -> str:
    model, tags = prepared.model, Tags(prepared.model)
    loads = commands.vertical_load(model, tags)

    def listed(values: Iterable[float]) -> str:
        text = gap.join(f"{value:.10g}" for value in values)
        return textwrap.fill(text, 96, initial_indent="    ", subsequent_indent="    ")

    return fill_template(
        template,
        version=__version__,
        name=_comment(model.name),
        structure=write(commands.structure(model, tags)),
        solver=write(commands.solver(prepared.tolerance)),
        vertical_load=write(loads),
        load_steps=gap.join(map(str, LOAD_STEPS if loads else ())),
        actuator=write(commands.actuator(model, tags)),
        targets=listed(plan.targets[1:]),
        tolerance=repr(prepared.tolerance),
        control=tags.nodes[model.control],
        direction=model.direction + 1,
        stiffness=repr(commands.ACTUATOR_STIFFNESS),
        **more,
    )


def _named_nodes(prepared: Prepared, entry: str) -> str:
    tags = Tags(prepared.model)
    names = prepared.model.nodes.names
    return "\n".join(entry.format(name, tags.nodes[node]) for name, node in names.items())


def python_script(prepared: Prepared, plan: Plan) -> str:
    return _fill(
        "script.py.txt",
        prepared,
        plan,
        lambda script: _lines(script, _python),
        ", ",
        nodes=_named_nodes(prepared, "    {!r}: {},"),
        loader=_body(loader),
        stepping=_body(stepping),
    )


def tcl_script(prepared: Prepared, plan: Plan) -> str:
    def methods(*chosen: tuple[Command, int]) -> str:
        return " ".join(f"{{{_tcl(algorithm)}}} {iterations}" for algorithm, iterations in chosen)

    return _fill(
        "script.tcl.txt",
        prepared,
        plan,
        _tcl_lines,
        " ",
        nodes=_named_nodes(prepared, "#   {1}: {0}"),
        quick=methods(stepping.USUAL, stepping.SECOND),
        patient=methods(*stepping.PATIENT),
        halvings=stepping.HALVINGS,
    )

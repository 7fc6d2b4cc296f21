"""What each key of a model file takes and means: for editors, and for the reference page."""

import ast
import inspect
import textwrap
import types
import typing
from functools import cache
from itertools import pairwise
from typing import Any

from woodfem.core.description import Description
from woodfem.core.units import In
from woodfem.elements.laws import base as laws
from woodfem.loading.analyses import ANALYSES, Analysis
from woodfem.structures.base import Structure
from woodfem.structures.files import KINDS

_PLAIN = {bool: "boolean", int: "integer", float: "number", str: "string"}


def families() -> dict[type[Description], list[type[Description]]]:
    """The tables whose `kind` or `type` picks one of several."""
    own_laws = [law for law in laws.TYPES.values() if law.__module__.startswith("woodfem")]
    return {Structure: [*KINDS.values()], Analysis: [*ANALYSES.values()], laws.Law: [*own_laws]}


@cache
def key_notes(table: type) -> dict[str, str]:
    """The docstring under each key, its own or inherited."""
    notes: dict[str, str] = {}
    for base in table.__bases__[::-1]:
        notes |= key_notes(base) if issubclass(base, Description) else {}
    definition = ast.parse(textwrap.dedent(inspect.getsource(table))).body[0]
    assert isinstance(definition, ast.ClassDef)
    for key, after in pairwise(definition.body):
        if isinstance(key, ast.AnnAssign) and isinstance(after, ast.Expr):
            notes[ast.unparse(key.target)] = " ".join(ast.literal_eval(after.value).split())
    return notes


def _shape(annotation: Any, tables: dict[str, Any]) -> dict[str, Any]:
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Annotated:
        shape = _shape(arguments[0], tables)
        for parse in (getattr(each, "func", None) for each in arguments[1:]):
            name = getattr(parse, "__name__", "")
            if isinstance(parse, In | laws.InEither):
                shape = {"type": ["number", "string"]}
            elif name == "as_list":
                shape = {"anyOf": [shape, shape["items"]]}
            elif shorthand := getattr(parse, "shorthand", None):
                shape = {"anyOf": [shape, {"type": shorthand}]}
        return shape
    if origin is typing.Literal:
        return {"enum": list(arguments)}
    if origin in (typing.Union, types.UnionType):
        return {"anyOf": [_shape(each, tables) for each in arguments if each is not type(None)]}
    if origin is tuple:
        items = [_shape(each, tables) for each in arguments if each is not ...]
        fixed = {} if ... in arguments else {"minItems": len(items), "maxItems": len(items)}
        return {"type": "array", "items": items[0], **fixed}
    if origin is dict:
        return {"type": "object", "additionalProperties": _shape(arguments[1], tables)}
    if annotation in families():
        return {"anyOf": [_table(each, tables) for each in families()[annotation]]}
    return {"type": _PLAIN[annotation]} if annotation in _PLAIN else _table(annotation, tables)


def _table(table: type[Description], tables: dict[str, Any]) -> dict[str, Any]:
    if table.__name__ not in tables:
        tables[table.__name__] = entry = {"type": "object", "additionalProperties": False}
        fields = table.model_fields
        entry["description"] = inspect.getdoc(table)
        entry["required"] = [
            key for key, field in fields.items() if field.is_required() or key in ("format", "kind")
        ]
        entry["properties"] = {
            key: _shape(field.rebuild_annotation(), tables)
            | {"description": key_notes(table).get(key, "")}
            for key, field in fields.items()
        }
    return {"$ref": f"#/definitions/{table.__name__}"}


def json_schema() -> dict[str, Any]:
    tables: dict[str, Any] = {}
    top = _shape(Structure, tables)
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "woodfem model",
        **top,
        "definitions": tables,
    }

"""What each key of a model file takes and means: for editors, and for the reference page."""

import ast
import inspect
import re
import textwrap
from functools import cache
from itertools import pairwise
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema

from woodfem.core.description import Description
from woodfem.core.units import In
from woodfem.elements.laws import base as laws
from woodfem.loading.analyses import ANALYSES, Analysis
from woodfem.structures.base import Structure
from woodfem.structures.kinds import KINDS


def families() -> dict[type[Description], list[type[Description]]]:
    """The tables whose `kind` or `type` picks one of several."""
    own_laws = [law for law in laws.TYPES.values() if law.__module__.startswith("woodfem")]
    return {Structure: [*KINDS.values()], Analysis: [*ANALYSES.values()], laws.Law: [*own_laws]}


def introduction(table: type) -> str:
    """A table's docstring, up to the first section such as "Source:" or "Example:"."""
    return re.split(r"\n\n\w+:\n", inspect.getdoc(table) or "")[0]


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


class _AsTyped(GenerateJsonSchema):
    """What a file may hold, which is more than the checked values: units, and short forms."""

    def function_before_schema(self, schema: Any) -> JsonSchemaValue:
        parse = schema["function"]["function"]
        name = getattr(parse, "__name__", "")
        if isinstance(parse, In | laws.InEither):
            return {"type": ["number", "string"]}
        shape = self.generate_inner(schema["schema"])
        if name == "as_list" and "items" in shape:
            return {"anyOf": [shape, shape["items"]]}
        short = getattr(parse, "shorthand", None)
        return {"anyOf": [shape, {"type": short}]} if short else shape

    def model_schema(self, schema: Any) -> JsonSchemaValue:
        table = schema["cls"]
        shape: dict[str, Any] = super().model_schema(schema)
        shape["additionalProperties"] = False
        keys = shape["properties"]
        shape["description"] = introduction(table)
        for key, note in key_notes(table).items():
            keys.get(key, {})["description"] = note
        for old, new in table._aliases.items():
            keys[old] = keys[new] | {"deprecated": True, "description": f"Now called {new}."}
        if "kind" in keys:
            shape["required"] = ["format", "kind", *shape.get("required", [])]
        return shape

    def default_schema(self, schema: Any) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema() -> dict[str, Any]:
    tables = [table for members in families().values() for table in members]
    _, schema = models_json_schema([(t, "validation") for t in tables], schema_generator=_AsTyped)
    for family, members in families().items():
        options = [{"$ref": f"#/$defs/{member.__name__}"} for member in members]
        schema["$defs"][family.__name__] = {"anyOf": options}
    top = {
        "$schema": _AsTyped.schema_dialect,
        "title": "woodfem model",
        "$ref": "#/$defs/Structure",
    }
    return top | schema

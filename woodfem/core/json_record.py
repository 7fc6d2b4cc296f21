"""Typed records that turn into plain JSON data, and back."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict


class JsonRecord(BaseModel):
    """A record whose fields are the keys of a JSON object, in their order.

    It keeps the keys that it does not know, and writes only those that it was given. So a key that
    some files lack needs a default, and a file of any version passes through unchanged.
    """

    model_config = ConfigDict(frozen=True, extra="allow", defer_build=True)

    def as_dict(self) -> dict[str, Any]:
        """As dicts, lists, text and numbers."""
        return self.model_dump(by_alias=True, exclude_unset=True)

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed, or given for the first time."""
        return self.model_copy(update=changes)

"""The formats of ground motions. To add one, write a module like these and list it here."""

from typing import Protocol

from woodfem.loading.motions.channels import Channel
from woodfem.loading.motions.formats import (
    afad,
    asa,
    bhrc,
    cosmos,
    csmip,
    cwa,
    esm,
    geonet,
    itaca,
    jma,
    knet,
    peer,
    smc,
)


class MotionFormat(Protocol):
    NAME: str

    def matches(self, lines: list[str]) -> bool: ...

    def read(self, lines: list[str]) -> list[Channel]: ...


# The first that matches reads the file. One that none of them knows is read by `plain`.
FORMATS: tuple[MotionFormat, ...] = (
    knet,
    asa,
    bhrc,
    jma,
    cosmos,
    geonet,
    smc,
    csmip,
    esm,
    itaca,
    afad,
    cwa,
    peer,
)

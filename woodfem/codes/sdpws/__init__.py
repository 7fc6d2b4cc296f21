"""AWC's Special Design Provisions for Wind and Seismic, 2021. It was read second-hand."""

from functools import partial

from woodfem.codes.sdpws import walls
from woodfem.codes.standard import Standard

_METHODS = {name: partial(walls.design, method=name) for name in walls.METHODS}
STANDARD = Standard(designs={"sdpws": {"sheathed-wall": {"auto": walls.design, **_METHODS}}})

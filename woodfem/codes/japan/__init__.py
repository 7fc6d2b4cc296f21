"""Japanese practice for timber houses."""

from woodfem.codes.japan import loads, rating, walls
from woodfem.codes.standard import Method, Protocol, Standard
from woodfem.curves.record import on_true_shear

STANDARD = Standard(
    protocols={"japan": Protocol(loads.cycles, None, 1 / 50)},
    ratings={"japan": Method("Japanese rating", rating.rate, on_true_shear)},
    spectra=loads.SPECTRA,
    load_patterns={"ai": loads.ai_forces},
    designs={"japan": {"sheathed-wall": {"auto": walls.design}}},
)

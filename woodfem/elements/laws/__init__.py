"""Spring laws. Importing a law's module makes its `type` known to model files."""

from woodfem.elements.laws.base import Law, LawOrName
from woodfem.elements.laws.connector import Connector
from woodfem.elements.laws.elastic import Elastic
from woodfem.elements.laws.multilinear import Multilinear
from woodfem.elements.laws.one_sided import Bearing, Gap, Slip
from woodfem.elements.laws.pinching4 import Pinching4
from woodfem.elements.laws.saws import Saws
from woodfem.elements.laws.storey_laws import QPlusS, TrilinearSlip

__all__ = [
    "Bearing",
    "Connector",
    "Elastic",
    "Gap",
    "Law",
    "LawOrName",
    "Multilinear",
    "Pinching4",
    "QPlusS",
    "Saws",
    "Slip",
    "TrilinearSlip",
]

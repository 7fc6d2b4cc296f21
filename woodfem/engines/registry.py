"""The engines."""

from woodfem.engines.interface import Engine
from woodfem.engines.opensees.process import OpenSeesEngine

OPENSEES: Engine = OpenSeesEngine()

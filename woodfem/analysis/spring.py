"""One spring law on its own."""

from typing import Any

import numpy as np

from woodfem.analysis.commands import Command, Materials, execute
from woodfem.core.arrays import Floats
from woodfem.model.behaviour import Material


def spring_response(opensees: Any, material: Material, path: Floats) -> Floats:
    """The force along a path of deformations. It wipes the OpenSees domain."""
    commands: list[Command] = [("wipe",)]
    tag = Materials(0, commands).tag(material)
    execute(opensees, [*commands, ("testUniaxialMaterial", tag)])
    deform, read = opensees.setStrain, opensees.getStress
    return np.array([(deform(each), read())[1] for each in path.tolist()])

"""A model that is quick to vary, and the columns of its study."""

import woodfem

from support.storeys import SINE, oscillator

KEY = "storeys.walls.law.stiffness"


def spring():
    return oscillator(x=SINE).replace(analysis=woodfem.Pushover(to=10, step=5))


def column(result, name):
    return [row[name] for row in result.rows]

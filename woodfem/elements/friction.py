"""Friction that follows the force on its contact.

Its law is that under one contact force. After each step, an engine scales it to the force that the
contact then has, so it lags by a step.
"""

from typing import NamedTuple

import numpy as np

from woodfem.core.arrays import Floats, Indices
from woodfem.model.model import Model


class Rubbing(NamedTuple):
    springs: Indices
    contacts: Indices
    """For each, the bearing spring of the connector before its own."""
    at_rest: Floats
    """The contact force for which its law is given."""


def rubbing(model: Model) -> Rubbing:
    springs = model.springs
    at_rest = model.by_spring(lambda law: law.contact_force)
    chosen = np.flatnonzero(at_rest)
    numbers = model.by_connector(np.arange(len(at_rest), dtype=float)).astype(np.int64)
    contacts = numbers[springs.connector[chosen] - 1, 1]
    # With uplift switched off, a bearing is linear and may pull. Its friction stays constant.
    opens = model.by_spring(lambda law: law.opens)[contacts] > 0
    return Rubbing(chosen[opens], contacts[opens], at_rest[chosen][opens])

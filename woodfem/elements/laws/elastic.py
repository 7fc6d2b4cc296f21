"""The linear spring."""

from typing import Literal

from woodfem.elements.laws.base import Law, Stiffness
from woodfem.elements.laws.one_sided import Gap
from woodfem.model.behaviour import Behaviour, elastic


class Elastic(Law):
    """Force in proportion to deformation."""

    type: Literal["elastic"] = "elastic"
    stiffness: Stiffness
    """This is the force for each unit of deformation."""

    def behaviour(self) -> Behaviour:
        return elastic(self.stiffness)

    def in_tension(self, slack: float) -> Behaviour:
        return Gap(stiffness=self.stiffness, gap=slack, acts="tension").behaviour()

    def in_compression(self) -> Behaviour:
        return Gap(stiffness=self.stiffness).behaviour()

"""Reads the state of a model out of OpenSees, step by step."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from woodfem.analysis.commands import Tags
from woodfem.analysis.prepare import Prepared, read_displacements
from woodfem.core.arrays import Floats
from woodfem.core.errors import AnalysisError
from woodfem.model.model import SPRING_DIRECTIONS

_BY_DIRECTION = np.eye(3)[list(SPRING_DIRECTIONS)]


@dataclass(frozen=True)
class Snapshot:
    """The whole state at one step."""

    step: int
    displacement: Floats
    reaction: Floats
    beam_forces: Floats
    stress: Floats
    deformation: Floats
    force: Floats
    """Of each connector: axial, shear and moment."""
    work: Floats
    energy: Floats


class Monitor:
    def __init__(self, opensees: Any, prepared: Prepared, tags: Tags, fields: bool) -> None:
        """Without `fields` it reads only what the curve and its warnings need."""
        model, self._backbones = prepared.model, prepared.nail_backbones
        self._opensees, self.model, self.tags, self.fields = opensees, model, tags, fields
        springs = model.connectors.springs
        self._present = springs >= 0
        # A missing spring has the index -1, and so takes the last value.
        unloading = [law.unloading_stiffness or np.inf for law in model.laws]
        self._unloading = np.array([*unloading, np.inf])[springs]
        self._limit = np.array([*(law.limit for law in model.laws), np.inf])[springs]
        self._crushing = np.array([*(law.crushing_limit for law in model.laws), np.inf])[springs]
        self._watched = np.unique(model.connectors.nodes)
        self._deformation, self._force = np.zeros(springs.shape), np.zeros(springs.shape)
        self._work = np.zeros(springs.shape)

    def gauges(self) -> Floats:
        read, nodes = self._opensees.nodeDisp, self.tags.nodes
        return np.array(
            [
                sum(weight * read(nodes[node], direction + 1) for node, direction, weight in terms)
                for terms in self.model.gauges.values()
            ]
        )

    def spring_forces(self) -> Floats:
        respond, tags = self._opensees.eleResponse, self.tags.connectors
        force = np.zeros(self._present.shape)
        force[self._present] = [each for tag in tags for each in respond(tag, "basicForce")]
        return force

    def follow(self) -> list[int]:
        """Take in a converged step. Returns the connectors now past the end of their law."""
        displacement = read_displacements(self._opensees, self.tags, self._watched)
        # The weak springs that hold loose parts can balance any load, given room enough.
        if np.abs(displacement[:, :2]).max() > self.model.height:
            raise AnalysisError("the structure has collapsed: a part has moved by its own height")
        deformation = self.model.deformations(displacement)[:, SPRING_DIRECTIONS]
        if self.fields:
            force = self.spring_forces()
            self._work += (force + self._force) / 2 * (deformation - self._deformation)
            self._force = force
        self._deformation = deformation
        beyond = (np.abs(deformation) > self._limit) | (deformation < -self._crushing)
        return np.flatnonzero(beyond.any(axis=1)).tolist()

    def overstatement(self) -> float:
        """By virtual work, the share of the force that is owed to both springs of a pair adding up
        to more than the nail's law allows at that slip."""
        nails = self.model.connectors_in("nails")
        if not len(nails):
            return 0.0
        force = (self._force if self.fields else self.spring_forces())[nails]
        work = (force * self._deformation[nails]).sum(axis=1).clip(min=0)
        allowed = np.hypot(*self._deformation[nails][:, [0, 2]].T)
        for law, backbone in self._backbones.items():
            has_it = self.model.connectors.springs[nails, 0] == law
            allowed[has_it] *= np.interp(allowed[has_it], *backbone)
        return float((work - allowed).clip(min=0).sum() / work.sum()) if work.any() else 0.0

    def snapshot(self, step: int) -> Snapshot:
        """The state at the step that was last followed."""
        opensees, model, tags = self._opensees, self.model, self.tags
        opensees.reactions()
        reaction = np.zeros((len(tags.nodes), 3))
        for node in np.flatnonzero(model.nodes.fixed):
            reaction[node] = [*opensees.nodeReaction(tags.nodes[node]), 0.0][:3]
        stored = self._force**2 / (2 * self._unloading)
        dissipated = np.where(np.isfinite(self._unloading), self._work - stored, 0.0).clip(min=0)
        beam_forces = [opensees.eleResponse(tag, "localForce") for tag in tags.beams]
        stress = [opensees.eleResponse(tag, "stress") for tag in tags.membranes]
        return Snapshot(
            step=step,
            displacement=read_displacements(opensees, tags),
            reaction=reaction,
            beam_forces=np.reshape(beam_forces, (-1, 6)),
            stress=np.reshape(stress, (-1, 3)),
            deformation=self._deformation[:, [0, 2, 3]],
            force=self._force @ _BY_DIRECTION,
            work=self._work.sum(axis=1),
            energy=dissipated.sum(axis=1),
        )

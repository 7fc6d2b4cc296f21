"""Reads the state of a model out of OpenSees, step by step."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from woodfem.analysis.commands import Tags
from woodfem.analysis.events import News, Step
from woodfem.analysis.prepare import Prepared
from woodfem.analysis.reading import NodeReader
from woodfem.analysis.stepping import Stepper
from woodfem.core.arrays import Floats
from woodfem.core.errors import CollapseError
from woodfem.model.behaviour import RIGID
from woodfem.model.model import SPRING_DIRECTIONS, Model

_BY_DIRECTION = np.eye(4)[list(SPRING_DIRECTIONS), :3]
# Axial force, shear and moment at both ends, among the end forces of a beam.
_IN_PLANE = {2: [0, 1, 2, 3, 4, 5], 3: [0, 1, 5, 6, 7, 11]}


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


def at_rest(model: Model) -> Snapshot:
    nodes, connectors = np.zeros((len(model.nodes.fixed), 3)), len(model.connectors.nodes)
    return Snapshot(
        step=0,
        displacement=nodes,
        reaction=np.hstack([nodes, nodes]),
        beam_forces=np.zeros((len(model.beams.nodes), 6)),
        stress=np.zeros((len(model.membranes.nodes), 3)),
        deformation=np.zeros((connectors, 3)),
        force=np.zeros((connectors, 3)),
        work=np.zeros(connectors),
        energy=np.zeros(connectors),
    )


class Monitor:
    def __init__(self, opensees: Any, prepared: Prepared, tags: Tags, fields: bool) -> None:
        """Without `fields` it reads only what the curve and its warnings need."""
        model, self._backbones = prepared.model, prepared.backbones
        self._opensees, self.model, self.tags, self.fields = opensees, model, tags, fields
        laws, springs = model.laws, model.connectors.springs
        self._present = springs >= 0
        self._unloading = model.law_values(
            [law.unloading_stiffness or np.inf for law in laws], np.inf
        )
        self._bounds = [
            [
                model.law_values([law_range[side] for law_range in ranges], sign * np.inf)
                for side, sign in enumerate((-1, 1))
            ]
            for ranges in ([law.elastic_range for law in laws], [law.defined_range for law in laws])
        ]
        self._told = np.zeros(len(springs), dtype=bool)
        self._told[model.connectors_in("nails")] = True
        self._feet = model.connectors_in("held feet")
        self._uplift, self._excess = np.zeros(len(self._feet)), np.zeros(springs.shape)
        terms = [(row, *term) for row, terms in enumerate(model.gauges.values()) for term in terms]
        self._terms = np.array(terms, dtype=float).reshape(-1, 4)
        floors = [node for floor in model.floors for shares in floor.motion for node in shares]
        watched = {
            *model.connectors.nodes.ravel().tolist(),
            *(term[1] for term in terms),
            *floors,
            model.control,
        }
        self._watched, self._everything = NodeReader(model, tags, watched), NodeReader(model, tags)
        self._supports = NodeReader(model, tags, np.flatnonzero(model.nodes.fixed).tolist())
        self.displacement = np.zeros((len(tags.nodes), 6))
        """Of the watched nodes, at the step that was last followed."""
        self._deformation, self._force = np.zeros(springs.shape), np.zeros(springs.shape)
        self._before = self._deformation
        self._work = np.zeros(springs.shape)

    def gauges(self) -> Floats:
        row, node, motion = self._terms[:, :3].astype(int).T
        values = self._terms[:, 3] * self.displacement[node, motion]
        return np.bincount(row, values, len(self.model.gauges)).astype(float)

    def spring_forces(self) -> Floats:
        respond, tags = self._opensees.eleResponse, self.tags.connectors
        force = np.zeros(self._present.shape)
        force[self._present] = [each for tag in tags for each in respond(tag, "basicForce")]
        return force

    def follow(self) -> None:
        """Take in a converged step."""
        self.displacement = self._watched(self._opensees.nodeDisp)
        # The weak springs that hold loose parts can balance any load, given room enough.
        if np.abs(self.displacement[:, :3]).max() > self.model.floors[-1].level:
            raise CollapseError("the structure has collapsed: a part has moved by its own height")
        deformation = self.model.deformations(self.displacement)[:, SPRING_DIRECTIONS]
        if self.fields:
            force = self.spring_forces()
            self._work += (force + self._force) / 2 * (deformation - self._deformation)
            self._force = force
        self._before, self._deformation = self._deformation, deformation

    def news(self) -> News:
        stretch = self._deformation.copy()
        stretch[:, 0] += self.model.connectors.prestrain
        excess, past_the_end = (stretch - stretch.clip(*bounds) for bounds in self._bounds)
        outside = excess.any(axis=1)
        yielded, self._told = np.flatnonzero(outside & ~self._told).tolist(), outside | self._told
        # How far back in the step each one crossed, so that coarse steps keep the order.
        excess, moved = np.abs(excess[yielded]), np.abs(self._deformation - self._before)[yielded]
        ago = (excess / np.maximum(moved, excess + 1e-300)).max(axis=1, initial=0).tolist()

        farther = np.argwhere(np.abs(past_the_end) > self._excess + 1e-6).tolist()
        self._excess = np.maximum(self._excess, np.abs(past_the_end))
        tension = RIGID.stiffness * stretch[self._feet, 0]
        higher, self._uplift = tension > self._uplift, np.maximum(self._uplift, tension)
        return News(
            dict(sorted(zip(yielded, ago, strict=True), key=lambda each: -each[1])),
            {(row, spring): float(stretch[row, spring]) for row, spring in farther},
            dict(zip(self._feet[higher].tolist(), tension[higher].tolist(), strict=True)),
        )

    def overstatement(self) -> float:
        """By virtual work, the share of the force that is owed to both springs of a pair adding up
        to more than the nail's law allows at that slip."""
        nails = self.model.connectors_in("nails")
        if not len(nails):
            return 0.0
        force = (self._force if self.fields else self.spring_forces())[nails]
        work = (force * self._deformation[nails]).sum(axis=1).clip(min=0)
        allowed = np.hypot(*self._deformation[nails][:, [0, 2]].T)
        for law, (slips, forces) in self._backbones.items():
            has_it = self.model.connectors.springs[nails, 0] == law
            allowed[has_it] *= np.interp(allowed[has_it], slips, np.maximum.accumulate(forces))
        return float((work - allowed).clip(min=0).sum() / work.sum()) if work.any() else 0.0

    def step(
        self,
        sway: float,
        force: float,
        origins: Floats,
        stepper: Stepper,
        is_peak: bool,
        series: dict[str, float],
    ) -> Step:
        """The report of the step that was last followed. Gauges are read from `origins`."""
        loosened, stepper.loosened = stepper.loosened, []
        gauges, askew = (self.gauges() - origins).tolist(), self.overstatement() if is_peak else 0.0
        return Step(
            sway,
            force,
            gauges,
            stepper.retried,
            stepper.subdivided,
            loosened,
            self.news(),
            askew,
            series,
        )

    def snapshot(self, step: int) -> Snapshot:
        """The state at the step that was last followed."""
        opensees, tags = self._opensees, self.tags
        opensees.reactions()
        stored = self._force**2 / (2 * self._unloading)
        dissipated = np.where(np.isfinite(self._unloading), self._work - stored, 0.0).clip(min=0)
        beam_forces = np.reshape(
            [opensees.eleResponse(tag, "localForce") for tag in tags.beams], (-1, 6 * self.model.up)
        )
        stress = [opensees.eleResponse(tag, "stress") for tag in tags.membranes]
        return Snapshot(
            step=step,
            displacement=self._everything(opensees.nodeDisp)[:, :3],
            reaction=self._supports(opensees.nodeReaction),
            beam_forces=beam_forces[:, _IN_PLANE[self.model.dimension]],
            stress=np.reshape(stress, (-1, 3)),
            deformation=self._deformation[:, [0, 2, 3]],
            force=self._force @ _BY_DIRECTION,
            work=self._work.sum(axis=1),
            energy=dissipated.sum(axis=1),
        )

"""Every kind of structure, and how a description becomes a model."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from woodfem.core.description import tables_within
from woodfem.core.errors import located
from woodfem.loading.plan import Plan
from woodfem.loading.steps import plan_for
from woodfem.model.mechanism import refuse_mechanism
from woodfem.model.model import Model
from woodfem.structures import diaphragm, sheathed_wall, stick
from woodfem.structures.base import Springs, Structure
from woodfem.structures.building import generate as building
from woodfem.structures.building.keys import Building
from woodfem.structures.clt import generate as clt
from woodfem.structures.clt.keys import CltBuilding, CltWall
from woodfem.structures.storeys import generate as storeys
from woodfem.structures.storeys.keys import StoreyModel

_GENERATORS: dict[type[Structure], Callable[[Any, Springs], Model]] = {
    sheathed_wall.SheathedWall: sheathed_wall.generate,
    diaphragm.Diaphragm: diaphragm.generate,
    Building: building.generate,
    CltWall: clt.generate_wall,
    CltBuilding: clt.generate_building,
    StoreyModel: storeys.generate,
    stick.Stick: stick.generate,
}
KINDS = {str(kind.model_fields["kind"].default): kind for kind in _GENERATORS}


def build(structure: Structure, springs: Springs | None = None) -> tuple[Model, Plan]:
    """The model and the steps of its analysis. All remaining bad input is refused here.

    `springs` are those fitted to the structure's wall models. Without them the walls are checked,
    and the model can be drawn but is not to be run.
    """
    with located(file=structure._file):
        if springs is None:
            requests = structure._wall_models().items()
            springs = {key: request.stand_in(key, build) for key, request in requests}
        model = _GENERATORS[KINDS[structure.kind]](structure, springs)
        refuse_mechanism(model)
        with located("analysis"):
            plan = plan_for(structure.analysis, model)
    tables = list(tables_within(structure))
    cautions = dict.fromkeys(text for table in tables for text in table._cautions())
    defaults = [text for table in tables for text in table._assumed()]
    notes = plan.shaking.notes if plan.shaking else ()
    return replace(
        model,
        assumptions=tuple(dict.fromkeys([*model.assumptions, *defaults, *notes])),
        warnings=(*structure._warnings, *cautions, *model.warnings),
    ), plan

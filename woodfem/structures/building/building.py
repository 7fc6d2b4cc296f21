"""The description of a building, with the walls that must be fitted before it can run."""

from woodfem.core.errors import located
from woodfem.loading.steps import farthest_drift
from woodfem.structures.base import WallModel
from woodfem.structures.building.keys import Described
from woodfem.structures.building.placed_walls import PlacedWall
from woodfem.structures.building.plan import place_building
from woodfem.structures.building.stability import resists_sway
from woodfem.structures.building.wall_keys import shear_wall_keys
from woodfem.structures.sheathed_wall import SheathedWall


def has_panel(wall: PlacedWall) -> bool:
    """Whether it has sheets, braces, mud or nuki for a spring to stand for."""
    is_traditional = (wall.type.mud or wall.type.nuki) and not wall.is_empty
    return bool(wall.type.sheathing or wall.keys.braces or is_traditional) and resists_sway(wall)


class Building(Described):
    """A whole building, from its plan. Plan points are [x, y], and z is up."""

    def _wall_models(self) -> dict[str, WallModel]:
        if self.detail == "nails":
            return {}
        with located(file=self._file):
            storeys, requests = place_building(self).storeys, {}
            for wall in (wall for storey in storeys for wall in storey.walls if has_panel(wall)):
                drift = farthest_drift(self.analysis, storeys[-1].level, wall.height)
                with located(wall.key):
                    single = SheathedWall(**shear_wall_keys(self, wall))
                requests[wall.key] = WallModel(single, "fit", wall.height, drift)
        return requests

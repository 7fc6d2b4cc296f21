"""What presses a CLT wall of a building while it is at rest."""

from woodfem.meshing.plan import Stretch
from woodfem.parts.walls.clt_wall import PointLoad
from woodfem.parts.walls.site import Site
from woodfem.structures.building.levels import Level


def loads_on(level: Level, site: Site, length: float) -> list[PointLoad]:
    """The forces that the take-down brings to a wall, with their places from its start."""
    stretch = Stretch(site.axis, *sorted((site.x(0.0), site.x(length))))
    run = level.framing.under(stretch)
    return [
        PointLoad(site.sign * (along - site.x(0.0)), float(force))
        for along, force in zip(run.stations, level.weights.borne[run], strict=True)
        if stretch.spans(along)
    ]

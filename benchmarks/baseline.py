"""The wall of osb-wall.toml in plain OpenSeesPy, as a careful researcher would write it.

It prints the peak force and the work done. An argument replaces the step of 2 mm.
"""

import math
import sys
from itertools import count, pairwise, product

from woodfem import import_opensees  # Only so that it loads without a system BLAS.

ops = import_opensees()
BAY, BAYS = 152.5, 16
SAWS = (751.0, 141.0, 12.5, 561.0, 0.061, -0.078, 1.4, 0.05, 0.8, 1.1)


def build(material, directions=None):
    """Returns the load point, and each nail's element."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    ops.uniaxialMaterial(material[0], 1, *material[1:])
    ops.nDMaterial("ElasticIsotropic", 2, 3900.0, 0.3)
    tags = count(1)

    def node(i, j):
        ops.node(tag := next(tags), i * BAY, j * BAY)
        return tag

    def member(nodes, width):
        for ends in pairwise(nodes):
            section = (width * 89.0, 9500.0, 89.0 * width**3 / 12)
            ops.element("elasticBeamColumn", next(tags), *ends, *section, 1)

    frame = {(i, BAYS): node(i, BAYS) for i in range(BAYS + 1)}
    member(list(frame.values()), 76)
    for i in range(0, BAYS + 1, 4):
        upright = [node(i, j) for j in range(BAYS + 1)]
        member(upright, 38)
        ops.fix(upright[0], 1, 1, 0)
        ops.equalDOF(frame[i, BAYS], upright[-1], 1, 2)
        frame |= {(i, j): upright[j] for j in range(1, BAYS)}

    ops.model("basic", "-ndm", 2, "-ndf", 2)
    nails = []
    for left in (0, 8):
        sheet = {(i, j): node(left + i, j) for i, j in product(range(9), range(BAYS + 1))}
        for i, j in product(range(8), range(BAYS)):
            corners = (sheet[i, j], sheet[i + 1, j], sheet[i + 1, j + 1], sheet[i, j + 1])
            ops.element("quad", next(tags), *corners, 9.5, "PlaneStress", 2)
        for (i, j), on_sheet in sheet.items():
            if i in (0, 8) or j in (0, BAYS) or (i == 4 and j % 2 == 0):
                on_frame = node(left + i, j)
                if j:
                    ops.equalDOF(frame[left + i, j], on_frame, 1, 2)
                else:
                    ops.fix(on_frame, 1, 1)
                x, y = directions[len(nails)] if directions else (1.0, 0.0)
                nails.append(next(tags))
                springs = ("-mat", 1, 1, "-dir", 1, 2, "-orient", x, y, 0.0, -y, x, 0.0)
                ops.element("zeroLength", nails[-1], on_frame, on_sheet, *springs)

    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(frame[8, BAYS], 1.0, 0.0, 0.0)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.test("NormDispIncr", 1e-6, 50)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", frame[8, BAYS], 1, 1.0)
    ops.analysis("Static")
    return frame[8, BAYS], nails


def advance(control, step, halvings=0):
    ops.integrator("DisplacementControl", control, 1, step)
    if ops.analyze(1) != 0:
        if halvings == 8:
            sys.exit("No convergence.")
        for _ in range(2):
            advance(control, step / 2, halvings + 1)


_, nails = build(("Elastic", SAWS[3]))
ops.analyze(1)
slips = [ops.eleResponse(nail, "deformation") for nail in nails]
angles = [math.atan2(y, x) for x, y in slips]
control, _ = build(("SAWS", *SAWS), [(math.cos(angle), math.sin(angle)) for angle in angles])

size = float(sys.argv[1]) if sys.argv[1:] else 2.0
turns = [0, *(sign * each for each in (5, 10, 20, 40, 60, 80) for sign in (1, -1)), 0]
peak = work = force = 0.0
for start, end in pairwise(turns):
    steps = math.ceil(abs(end - start) / size)
    for _ in range(steps):
        advance(control, (end - start) / steps)
        work += (force + ops.getLoadFactor(1)) / 2 * (end - start) / steps
        force = ops.getLoadFactor(1)
        peak = max(peak, abs(force))
print(peak, work)

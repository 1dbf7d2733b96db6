"""Writes lossy-openems.csv: the cases of board-openems.csv with the losses of a real board inside the solver.

LoopBench adds loss to a lossless solution. Here the copper is openEMS's conducting sheet, and the laminate has a loss
tangent of 0.02 at the harmonic in hand. A conductivity gives that at one frequency only, so each row is one run.
The case "far" is "beside" with 3 pF in the middle of the loop's far side, which LoopBench finds by adding two runs.
The mesh, the port and the far field are those of openEMS's own Python interface (Debian's python3-openems).

    python3 lossy-openems.py lossy-openems.csv [CASE...]
"""

import csv
import math
import os
import sys
import tempfile

import numpy

# The interface is older than NumPy 1.24, which dropped these names.
numpy.float, numpy.int, numpy.complex = float, int, complex

from CSXCAD import ContinuousStructure  # noqa: E402
from openEMS import openEMS  # noqa: E402
from openEMS.physical_constants import C0, EPS0  # noqa: E402

CARRIER_HZ = 315e6
HARMONICS = range(1, 11)
PERMITTIVITY = 4.4
LOSS_TANGENT = 0.02
COPPER_S_PER_M = 5.8e7
COPPER_M = 35e-6
PORT_OHM = 200
FAR_FARADS = 3e-12
PULSE_HZ = 4e9
RUN_SECONDS = 9e-9

# Lengths are in mm.
EDGE_CELL = 0.3
BOARD_CELL = 1.2
AIR_CELL = 5
AIR = 60
SLAB = 1.6
COIN_RADIUS = 10
COIN = 3.2

# Each rectangle is left, bottom, right, top.
LOOP = [
    (-16.45, -0.45, -0.45, 0.45),
    (0.45, -0.45, 16.45, 0.45),
    (-16.45, 24.55, -0.45, 25.45),
    (0.45, 24.55, 16.45, 25.45),
    (-16.45, -0.45, -15.55, 25.45),
    (15.55, -0.45, 16.45, 25.45),
]
FAR_GAP = (-0.45, 24.55, 0.45, 25.45)
BESIDE = [(-18, -32, 18, -1.35), (-1.35, -2, -0.45, 0)]
MORE_COPPER = {
    "fr4": [FAR_GAP],
    "cell": [FAR_GAP],
    "inside": [FAR_GAP, (-13.55, 2.45, 13.55, 22.55), (-1.35, 0, -0.45, 3)],
    "beside": [FAR_GAP, *BESIDE],
    "far": BESIDE,
}

# The long edges of copper: where each lies, and on which side of it the copper is.
LOOP_EDGES = {
    "x": [(-16.45, 1), (-15.55, -1), (15.55, 1), (16.45, -1)],
    "y": [(-0.45, 1), (0.45, -1), (24.55, 1), (25.45, -1)],
}
POUR_EDGES = {
    "inside": {"x": [(-13.55, 1), (13.55, -1)], "y": [(2.45, 1), (22.55, -1)]},
    "beside": {"y": [(-1.35, -1)]},
    "far": {"y": [(-1.35, -1)]},
}


def add_mesh(structure, case, slab_bottom, depth):
    grid = structure.GetGrid()
    grid.SetDeltaUnit(1e-3)
    for axis, edges in LOOP_EDGES.items():
        for place, inwards in edges + POUR_EDGES.get(case, {}).get(axis, []):
            grid.AddLine(axis, [place + inwards * EDGE_CELL / 3, place - inwards * 2 * EDGE_CELL / 3])
    grid.AddLine("x", [-18, -1.35, -0.9, -0.45, 0, 0.45, 18])
    grid.AddLine("y", [slab_bottom, 0, 27])
    grid.AddLine("z", [-depth, -SLAB, -EDGE_CELL, 0, EDGE_CELL])
    grid.SmoothMeshLines("all", BOARD_CELL, 1.4)
    grid.AddLine("x", [-18 - AIR, 18 + AIR])
    grid.AddLine("y", [slab_bottom - AIR, 27 + AIR])
    grid.AddLine("z", [-depth - AIR, AIR])
    grid.SmoothMeshLines("all", AIR_CELL, 1.4)


def add_board(structure, case, hertz):
    slab_bottom = -32 if case in ("beside", "far") else -2
    has_coin = case in ("cell", "inside")
    siemens_per_metre = 2 * math.pi * hertz * EPS0 * PERMITTIVITY * LOSS_TANGENT
    laminate = structure.AddMaterial("laminate", epsilon=PERMITTIVITY, kappa=siemens_per_metre)
    laminate.AddBox([-18, slab_bottom, -SLAB], [18, 27, 0], priority=0)
    copper = structure.AddConductingSheet("copper", conductivity=COPPER_S_PER_M, thickness=COPPER_M)
    for left, bottom, right, top in LOOP + MORE_COPPER[case]:
        copper.AddBox([left, bottom, 0], [right, top, 0], priority=10)
    if case == "far":
        capacitor = structure.AddLumpedElement("capacitor", ny="x", caps=True, C=FAR_FARADS)
        capacitor.AddBox([-0.45, 24.65, 0], [0.45, 25.35, 0], priority=5)
    if has_coin:
        coin = structure.AddMetal("coin")
        coin.AddCylinder([0, 12.5, -SLAB - COIN - 0.001], [0, 12.5, -SLAB + 0.001], COIN_RADIUS, priority=10)
        if case == "inside":
            coin.AddBox([-0.45, 11, -SLAB], [0.45, 14, 0], priority=11)
    add_mesh(structure, case, slab_bottom, SLAB + COIN * has_coin)


def step_seconds(grid):
    least_m = [1e-3 * numpy.diff(grid.GetLines(axis, do_sort=True)).min() for axis in "xyz"]
    return 0.95 / (C0 * math.sqrt(sum(size**-2 for size in least_m)))


def solve(case, harmonic, folder):
    hertz = harmonic * CARRIER_HZ
    structure = ContinuousStructure()
    add_board(structure, case, hertz)
    step = step_seconds(structure.GetGrid())
    solver = openEMS(NrTS=int(RUN_SECONDS / step), EndCriteria=1e-30)
    solver.SetTimeStep(step)
    solver.SetGaussExcite(0, PULSE_HZ)
    solver.SetBoundaryCond(["MUR"] * 6)
    solver.SetCSX(structure)
    port = solver.AddLumpedPort(1, PORT_OHM, [-0.45, -0.35, 0], [0.45, 0.35, 0], "x", 1, priority=5)

    # The second frequency only makes openEMS sample the fields often enough for the top of the pulse.
    box = solver.CreateNF2FFBox(frequency=[hertz, 1.5 * PULSE_HZ])
    solver.Run(folder, verbose=0, numThreads=1)
    port.CalcPort(folder, [hertz])
    thetas = numpy.arange(2.5, 180, 5)
    far = box.CalcNF2FF(folder, hertz, thetas, numpy.arange(0, 360, 5))

    # The flux through the box, which nf2ff also gives, is lost in the near field of so small a loop.
    intensity = far.P_rad[0]
    mean_intensity = numpy.average(intensity.mean(axis=1), weights=numpy.sin(numpy.radians(thetas)))
    radiation = 2 * 4 * math.pi * mean_intensity / abs(port.if_tot[0]) ** 2
    impedance = port.uf_tot[0] / port.if_tot[0]
    figures = [impedance.real, impedance.imag, radiation, 10 * math.log10(intensity.max() / mean_intensity)]
    return [case, harmonic] + [f"{figure:.4g}" for figure in figures]


def main(path, cases):
    with open(path, "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["case", "harmonic", "r_ohm", "x_ohm", "rrad_ohm", "directivity_dbi"])
        for case in cases or MORE_COPPER:
            for harmonic in HARMONICS:
                with tempfile.TemporaryDirectory() as folder:
                    table.writerow(solve(case, harmonic, folder))
                    os.chdir(tempfile.gettempdir())
                file.flush()


if __name__ == "__main__":
    main(os.path.abspath(sys.argv[1]), sys.argv[2:])

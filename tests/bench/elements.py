"""A large finite-element body, against as many target points as it has coupling points."""
import itertools
import os
import subprocess
import sys
import tempfile

from programs import compare, judge, missed
from harness import counted, words, write

CELLS = 128
CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
GAUSS = [0.5 - 12**-0.5, 0.5 + 12**-0.5]
SIZE = 0.99 / CELLS  # of an element, to which IBAMR's rule then gives two points along each axis
FLUID = f"""CartesianGeometry {{ domain_boxes = [(0, 0, 0), ({CELLS - 1}, {CELLS - 1}, {CELLS - 1})]
                                x_lo = 0, 0, 0 x_up = 1, 1, 1 }}
            GriddingAlgorithm {{ max_levels = 1 }}
            IBHierarchyIntegrator {{ dt_max = 1e-5 }}
            INSStaggeredHierarchyIntegrator {{ rho = 1 mu = 0.01 }}
"""
ELEMENTS = 'IBFEMethod { } IBStab { a { mesh = "m.ex2" shear_modulus = 100 bulk_modulus = 1e3 } }'
POINTS = 'IBMethod { } IBStandardInitializer { structure_names = "s" s { level_number = 0 } }'


def cube(side):
    """A cube of hexahedra, with `side` nodes along each axis."""
    nodes = list(itertools.product(range(side), repeat=3))
    cells = [1 + ((i + a) * side + j + b) * side + k + c
             for i, j, k in itertools.product(range(side - 1), repeat=3) for a, b, c in CORNERS]
    data = "".join(f"coord{name} = {','.join(str(0.3 + SIZE * node[axis]) for node in nodes)};"
                   for axis, name in enumerate("xyz"))
    write({f"{side}/input3d": FLUID + ELEMENTS})
    subprocess.run(["ncgen", "-k", "2", "-o", f"{side}/m.ex2"], text=True, check=True, input=f"""netcdf m {{
        dimensions: num_dim = 3; num_nodes = {len(nodes)}; num_elem = {len(cells) // 8}; num_el_blk = 1;
        num_el_in_blk1 = {len(cells) // 8}; num_nod_per_el1 = 8;
        variables: int eb_prop1(num_el_blk); double coordx(num_nodes), coordy(num_nodes), coordz(num_nodes);
        int connect1(num_el_in_blk1, num_nod_per_el1); connect1:elem_type = "HEX8";
        data: eb_prop1 = 1; connect1 = {','.join(map(str, cells))}; {data} }}""")
    return f"predict deck {side}"


def targets(side):
    line = [round(0.3 + SIZE * (i + x), 8) for i in range(side - 1) for x in GAUSS]
    write({"points/s.vertex": counted(list(itertools.product(line, repeat=3))),
           "points/s.target": counted([(i, 1e-3) for i in range(len(line) ** 3)]),
           "points/input3d": FLUID + POINTS})
    return "predict deck points"


def peak_gigabytes(command):
    with subprocess.Popen(words(command), stdout=subprocess.DEVNULL) as job:
        return os.wait4(job.pid, 0)[2].ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        large = cube(47)
        judge("GB for a body of 104,000 nodes", [peak_gigabytes(large)], 2)
        compare("its report / one on as many targets as it has coupling points", large, targets(47), 5, rounds=1)
        compare("its report / one on 10,600 nodes", large, cube(22), 12.5, rounds=1)
    sys.exit(bool(missed))

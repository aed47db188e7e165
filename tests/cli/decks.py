"""Small decks for the tests, written into the current folder."""
import math

from harness import counted, write


def ring(points=48, rx=0.2, ry=0.15, centre=(0.5, 0.5)):
    turns = [2 * math.pi * i / points for i in range(points)]
    return [(centre[0] + rx * math.cos(a), centre[1] + ry * math.sin(a)) for a in turns]


def loop(points, *values, base=0):
    return [(i + base, (i + 1) % points + base, *values) for i in range(points)]


def block(name, **keys):
    return name + " {\n" + "".join(f"{key} = {value}\n" for key, value in keys.items()) + "}\n"


def ib2d(version, flags, folder="d", dt=1e-3, end=0.2, mu=0.01, cells=32, dump=0, more="", **files):
    """`version` is "m" or "py". A file's name is its extension, and its value a list of rows."""
    write({f"{folder}/s.{kind}": counted(rows) for kind, rows in files.items()})
    write({f"{folder}/main2d.{version}": "",
           f"{folder}/input2d": block("Fluid_Parameters", mu=mu, rho=1)
           + block("Temporal_Information", Tfinal=end, dt=dt)
           + block("Grid_Parameters", Nx=cells, Ny=cells, Lx=1, Ly=1, supp=4)
           + block("Lag_Structure_Info", **dict.fromkeys(flags.split(), 1))
           + block("Output_Info", print_dump=dump) + block("Lag_Name", string_name='"s"') + more})


def band(version="py", flags="", stiffness=1e4, **how):
    how.setdefault("vertex", ring())
    how.setdefault("spring", loop(48, stiffness, 0, base=int(version == "m")))
    ib2d(version, "springs " + flags, **how)


def ibamr(integrator="dt_max = 1e-3", fluid="", method="IBMethod { }", periodic="1, 1", more="", path="input2d",
          **files):
    files.setdefault("vertex", [(0.3 + i / 64, 0.5) for i in range(20)])
    files.setdefault("target", [(i, 1000) for i in range(len(files["vertex"]))])
    write({f"s.{kind}": counted(rows) for kind, rows in files.items()})
    write({path: f"""
        CartesianGeometry {{ domain_boxes = [(0, 0), (31, 31)] x_lo = 0, 0 x_up = 1, 1
                             periodic_dimension = {periodic} }}
        GriddingAlgorithm {{ max_levels = 1 }}
        IBHierarchyIntegrator {{ {integrator} }}
        {method}
        IBStandardInitializer {{ structure_names = "s" s {{ level_number = 0 }} }}
        INSStaggeredHierarchyIntegrator {{ rho = 1 mu = 0.01 {fluid} }}
        {more}"""})

"""IBAMR decks with sides, masses, other schemes and frames."""
import ctypes
import math
import os
import subprocess
from pathlib import Path

from decks import ibamr, loop, ring
from harness import Case, counted, edit, words, write

NEAR_BOTTOM = [(0.3 + i / 64, 1 / 64) for i in range(20)]
PSEUDO = 'traction_bc_type = "PSEUDO_TRACTION"'


def bottom(*kinds):
    return "".join(f'VelocityBcCoefs_{c} {{ acoef_function_2 = "{a}" bcoef_function_2 = "{b}" }}' for c,
                   (a, b) in enumerate(kinds))


def write_silo(path, points, time):
    """By libsilo itself, as IBAMR does."""
    ctypes.CDLL("libstdc++.so.6", ctypes.RTLD_GLOBAL)
    silo = ctypes.CDLL("libsiloh5.so.0")
    silo.DBCreateReal.restype = silo.DBMakeOptlist.restype = ctypes.c_void_p
    clobber, local, pdb, single, dtime = 0, 0, 2, 19, 280
    Path(path).parent.mkdir(parents=True)
    file = ctypes.c_void_p(silo.DBCreateReal(path.encode(), clobber, local, None, pdb))
    options, stamp = ctypes.c_void_p(silo.DBMakeOptlist(1)), ctypes.c_double(time)
    silo.DBAddOption(options, dtime, ctypes.byref(stamp))
    axes = [(ctypes.c_float * len(points))(*values) for values in zip(*points)]
    silo.DBMkDir(file, b"level_0_cloud_0")
    silo.DBSetDir(file, b"level_0_cloud_0")
    assert silo.DBPutPointmesh(file, b"mesh", 2, (ctypes.c_void_p * 2)(*map(ctypes.addressof, axes)), len(points),
                               single, options) == 0
    silo.DBClose(file)


class IbamrRuns(Case):
    def row(self, options="", **deck):
        ibamr(**deck)
        return self.rows("predict deck input2d " + options)[0]

    def step(self, options="", **deck):
        return float(self.row(options, **deck)["dt_critical"])

    def test_each_kind_of_side(self):
        def beside(conditions, fluid=PSEUDO):
            return self.row(vertex=NEAR_BOTTOM, periodic="1, 0", more=conditions, fluid=fluid)
        wall, slip, opened = (float(beside(c)["dt_critical"]) for c in ["", bottom((0, 1), (1, 0)),
                                                                        bottom((0, 1), (0, 1))])
        self.assertTrue(opened < slip < self.step(vertex=NEAR_BOTTOM) < wall)
        self.assertEqual(float(beside(bottom(("X_0 < 0.5", "X_0 >= 0.5"), ("1 - t", "t")))["dt_critical"]), opened)
        self.assertIn("low y side varies", self.call("predict deck input2d").stderr)
        self.assertEqual([beside(bottom((0, 1), (0, 1)), fluid)["doubts"] for fluid in [PSEUDO, ""]], ["", "traction"])
        self.assertIn("PSEUDO_TRACTION", self.call("predict deck input2d").stdout)

    def test_masses_gain_tenfold_at_their_estimate(self):
        row = self.row(method="PenaltyIBMethod { }", integrator="dt_max = 1e-3 end_time = 2.0",
                       mass=[(3, 1e-2, 10), (7, 1e-5, 10)])
        dt = float(row["dt_masses"])
        self.close((1 + (1e3 * dt) ** 4 / 4) ** (1 / dt), 10, 1e-3)
        self.close(row["dt_suggested"], 0.8 * dt)
        self.assertRegex(self.says("predict deck ."), r"^DOUBTFUL.*masses grow.*s.mass:3 gains")
        self.assertLess(float(row["dt"]), float(row["dt_critical"]))
        self.call("solve run deck . --steps 2000 --every 2000 --check", status=1)
        self.call(f"solve run deck . --steps 2000 --every 2000 --check --dt {dt}")
        self.assertEqual(self.row(method="PenaltyIBMethod { }", mass=[(7, 1e-8, 10)])["dt_masses"], "")

    def test_a_known_speed_bounds_the_suggestion(self):
        row = self.row("--speed 20", fluid="cfl = 0.3")
        self.close(row["dt_advection"], 0.3 / 32 / 20)
        self.close(row["speed_max"], 0.3 / 32 / 1e-3)
        self.assertEqual(row["doubts"], "advection")
        self.assertEqual(self.row("--speed 200", integrator="dt_max = 1e-3 error_on_dt_change = FALSE")["doubts"], "")
        self.close(self.row(periodic="0, 1", more='VelocityBcCoefs_0 { U = 40 gcoef_function_0 = "U" }')["speed"], 40)
        self.assertEqual(self.row()["speed"], "")

    def test_unbalanced_forces_build_up_the_speed_of_a_run(self):
        row = self.row(vertex=ring(), spring=loop(48, 500, 0), target=[])
        self.call("solve run deck . --physics full --noise 0 --dt 5e-4 --steps 150 --every 5 --vtk v")
        fields = [path.read_text().split("double\n")[1] for path in Path().glob("v-velocity*")]
        self.close(row["speed"], max(abs(float(word)) for field in fields for word in field.split()), 0.15)

    def test_other_schemes(self):
        plain = self.step()
        for keys in ['time_stepping_type = "Trapezoidal_Rule"', 'timestepping_type = "backward_euler"',
                     "num_cycles = 2"]:
            self.assertEqual(self.step(integrator=keys), plain)
            self.assertNotIn("lower bound", self.call("predict deck .").stdout)
        ibamr(integrator="num_cycles = 3")
        self.assertIn("lower bound", self.call("predict deck .").stdout)
        stale, euler = (float(self.row(integrator="end_time = 5.0 " + keys)["dt_start"])
                        for keys in ["use_structure_predictor = FALSE", 'time_stepping_type = "FORWARD_EULER"'])
        self.close(stale, 2 * euler, 1e-2)
        self.assertLess(stale, plain / 2)

    def test_new_kernels_agree_with_the_solver(self):
        for name, ours in [("IB_5", "ib5"), ("IB_4_W8", "ib4w8"), ("PIECEWISE_CUBIC", "cubic"),
                           ("COMPOSITE_BSPLINE_45", "composite45")]:
            self.assertEqual(self.row(method=f'IBMethod {{ delta_fcn = "{name}" }}')["kernel"], ours)
            self.assertLess(self.number("solve bisect deck . --tolerance 1e-3", column="relative_error"), 1e-3)
        self.refuses("predict deck . --grid collocated", "staggered")
        self.refuses("predict kernel --kernel composite23", "single kernel")

    def test_what_is_unused_or_replaced_is_not_fatal(self):
        plain = self.step()
        row = self.row("--kernel ib4 --rho 1", method='IBMethod { delta_fcn = "USER_DEFINED" }',
                       fluid="rho = 0.0 dt_max = 2e-3",
                       integrator="dt_max = 1e100 max_integrator_steps = 10000000000 x = 1.0/0.0 "
                                  "dt_init = 1e-4 grow_dt = 1")
        self.assertEqual((float(row["dt_critical"]), row["dt"]), (plain, "0.0001"))
        ibamr(path="cases/input2d")
        edit("s.vertex", "20\n0.3 0.5", "20 points 7\n0.3 0.5 first")
        edit("s.target", "\n1 1000", "\n1 1000// stiff")
        self.assertEqual(self.number("predict deck cases"), plain)
        edit("s.target", "\n12 1000", "\n1.2000000e+01 1000")
        self.assertIn("reads the index 1, then 2 as the stiffness",
                      self.says("predict deck cases --strict", status=1))

    def test_refusals_give_the_deepest_reason(self):
        ibamr(integrator='time_stepping_type = "BDF2"', rod=[], source=[])
        self.refuses("predict deck .", "rods")
        edit("input2d", "level_number", "enable_rods = FALSE enable_sources = FALSE level_number")
        self.refuses("predict deck .", "BDF2")
        edit("input2d", "BDF2", "MIDPOINT_RULE")
        self.assertEqual(self.rows("predict deck .")[0]["left_out"], "")
        edit("input2d", "IBHierarchy", "IBStaggeredHierarchy")
        self.refuses("predict deck .", "no block IBHierarchyIntegrator")
        edit("input2d", "IBStandard", "IBRedundant")
        self.refuses("predict deck .", "bare files", "library")

    def test_source_that_replaces_the_spring_law_is_a_doubt(self):
        for text, doubts in [("// f.registerSpringForceFunction(0, g);", ""),
                             ("f.registerSpringForceFunction(1, g);", ""),
                             ("f.registerSpringForceFunction(\n 0 , g);", "code")]:
            write({"main.cpp": text})
            self.assertEqual(self.row(spring=[(0, 1, 1, 1 / 64)])["doubts"], doubts)

    def test_frames_are_unwrapped(self):
        moved = ring(rx=0.15, centre=(0.95, 0.02))
        wrapped = [(x % 1, y % 1) for x, y in moved]
        wanted = self.step(vertex=moved, spring=loop(48, 500, 0.01), target=[])
        ibamr(vertex=ring(), spring=loop(48, 500, 0.01), target=[])
        write({"X.00020": "Vec Object: 2 MPI processes\n  type: mpi\nProcess [0]\n" + "".join(f"{x}\n{y}\n" for x,
                                                                                              y in wrapped),
               "binary.vtk": "# vtk DataFile Version 2.0\nx\nBINARY\n\0",
               "viz/lag_data.visit": "a/a.summary.silo\nb/b.summary.silo\n"})
        self.close(self.number("predict deck . --positions X.00020"), wanted)
        self.refuses("predict deck . --positions binary.vtk", "save it as text")
        self.need_library("silo")
        write_silo("viz/a/lag_data.proc_0000.silo", ring(), 0)
        write_silo("viz/b/lag_data.proc_0000.silo", wrapped, 0.25)
        rows = self.rows("predict deck . --positions viz/lag_data.visit")
        self.assertEqual([row["time"] for row in rows], ["0", "0.25"])
        self.close(rows[1]["dt_critical"], wanted, 1e-5)
        leaky = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}  # libsilo leaks when it gives up
        path = Path("viz/b/lag_data.proc_0000.silo")
        for length in range(path.stat().st_size // 2, 0, -150):
            os.truncate(path, length)
            self.refuses("predict deck . --positions viz/b/b.summary.silo", "damaged", env=leaky)

    def test_a_frame_may_include_a_level_without_force(self):
        ibamr()
        edit("input2d", "max_levels = 1", "max_levels = 2 ratio_to_coarser { level_1 = 2, 2 }")
        edit("input2d", '"s" s { level_number = 0', '"s", "t" t { level_number = 0 } s { level_number = 1')
        write({"t.vertex": counted([(0.1, 0.1)]), "all.vertex": counted([(0.1, 0.1), *NEAR_BOTTOM]),
               "own.vertex": counted(NEAR_BOTTOM)})
        self.assertEqual(self.number("predict deck . --positions all.vertex"),
                         self.number("predict deck . --positions own.vertex"))

    def test_a_tolerance_is_kept_and_sets_the_digits(self):
        exact = self.number("predict deck examples/ib2d-flag")
        for tolerance in [1e-2, 1e-4]:
            self.close(self.number(f"predict deck examples/ib2d-flag --tolerance {tolerance}"), exact, tolerance)
            report = self.call(f"predict deck examples/ib2d-flag --tolerance {tolerance}").stdout
            shown = report.split("\n")[1].split()[3]
            self.assertEqual(len(shown.split("e")[0]) - 1, round(-math.log10(tolerance)))

    def test_a_sides_formulas_are_evaluated_along_it_and_over_the_run(self):
        def inflow(formula):
            return dict(periodic="0, 1", integrator="dt_max = 1e-3 end_time = 2.0",
                        more=f'VelocityBcCoefs_0 {{ U = 40 gcoef_function_0 = "{formula}" }}')
        self.need_library("muparser")
        self.close(self.row(**inflow("4*U*X_1*(1 - X_1)"))["speed"], 40, 2e-3)
        self.close(self.row(**inflow("t < 1.5 ? 0 : U*t"))["speed"], 80, 2e-3)
        for formula in ["U*(", "1/(t - t)", "unknown"]:
            ibamr(**inflow(formula))
            done = subprocess.run(words("predict deck ."), capture_output=True, text=True)
            self.assertRegex(done.stdout + done.stderr, r"input2d:\d+")
            self.assertNotRegex(done.stdout, r"^STABLE|nan|inf\b")

"""IBAMR decks and bare files. Most tests compare two ways of saying the same thing."""
import math
from pathlib import Path

from harness import Case, counted, edit, write

INPUT = """N = 8
CartesianGeometry {
  domain_boxes = [(0, 0), (N - 1, N - 1)]
  x_lo = 0, 0  x_up = 1, 1  periodic_dimension = 1, 1
}
GriddingAlgorithm { max_levels = 3 ratio_to_coarser { level_1 = 2, 2 } }
IBHierarchyIntegrator { dt_max = 2e-3 }
INSStaggeredHierarchyIntegrator { rho = 1 mu = 0.1 dt_max = 1e-3 }
IBMethod { delta_fcn = "IB_4" }
IBStandardInitializer {
  structure_names = "a"
  a { level_number = 2 }
}
"""
POINTS = [(0.4, 0.5), (0.42, 0.51), (0.44, 0.5), (0.46, 0.52)]
SPRINGS = [(0, 1, 100, 0.01), (1, 2, 100, 0.01), (2, 3, 100, 0.01)]
EVERY = range(len(POINTS))


class Ibamr(Case):
    def deck(self, *edits, **files):
        for path in Path().glob("[ab].*"):
            path.unlink()
        files = {"a_vertex": POINTS, "a_spring": SPRINGS, **files}
        write({"input2d": INPUT, **{name.replace("_", "."): counted(rows) for name, rows in files.items()}})
        for old, new in edits:
            edit("input2d", old, new)

    def step(self, *edits, **files):
        self.deck(*edits, **files)
        return self.number("predict deck .")

    def keys(self, text):
        return ("level_number = 2", "level_number = 2 " + text)

    def test_the_decks_settings_are_used(self):
        self.deck(('"IB_4"', '"IB_4" interp_delta_fcn = "BSPLINE_3" spread_delta_fcn = "BSPLINE_3"'))
        row = self.rows("predict deck .")[0]
        self.assertEqual([row[k] for k in ["format", "dt", "mesh_width", "kernel", "grid", "level"]],
                         ["ibamr", "0.001", "0.03125", "bspline3", "staggered", "2"])

    def test_overrides_equal_files(self):
        penalty = ("IBMethod", "PenaltyIBMethod")
        plain = self.step()
        for keys, with_keys, without in [
            ("uniform_spring_stiffness = 7 uniform_spring_rest_length = 0", {}, {"a_spring": [(i, j, 7, 0) for i, j, *_ in SPRINGS]}),
            ("uniform_target_stiffness = 50 uniform_target_damping = 0.1", {}, {"a_target": [(i, 50, 0.1) for i in EVERY]}),
            ("uniform_bdry_mass = 0.01 uniform_bdry_mass_stiffness = 90", {}, {"a_mass": [(i, 0.01, 90) for i in EVERY]}),
            ("uniform_beam_bend_rigidity = 80", {"a_beam": [(0, 1, 2, 0)]}, {"a_beam": [(0, 1, 2, 80, 0.1, 0.2)]}),
        ]:
            with self.subTest(keys):
                overridden = self.step(penalty, self.keys(keys), **with_keys)
                self.close(overridden, self.step(penalty, **without))
                self.assertGreater(abs(overridden / plain - 1), 0.01)

    def test_what_must_change_nothing(self):
        plain = self.step()
        self.close(self.step(a_spring=SPRINGS + [(1, 0, 1e6, 0)]), plain)
        self.close(self.step(a_mass=[(0, 1e-6, 1e3)]), plain)
        self.close(self.step(self.keys("enable_target_points = FALSE uniform_target_stiffness = 1e6")), plain)
        self.close(self.step(self.keys("enable_anchor_points = FALSE"), a_anchor=[(1,)]), plain)
        self.close(self.step(('structure_names = "a"', 'base_filenames_2 = "a"')), plain)
        self.close(self.step(('"a"\n', '"a" posn_shift = 1, 2 length_scale_factor = 0.5\n'),
                             a_vertex=[(2 * x - 1, 2 * y - 2) for x, y in POINTS],
                             a_spring=[(i, j, k, 2 * r) for i, j, k, r in SPRINGS]), plain)
        self.close(self.step(('"a"\n', '"a", "b" b { level_number = 2 }\n'), a_vertex=POINTS[:2], b_vertex=POINTS[2:],
                             a_spring=SPRINGS[:1], b_spring=SPRINGS[:1], a_xspring=SPRINGS[1:2]), plain)
        write({"size": "N = 16/2"})
        self.close(self.step(("N = 8", '#include "size"')), plain)

    def test_a_reversed_beam_adds_and_an_anchor_holds(self):
        self.close(self.step(a_beam=[(0, 1, 2, 80), (2, 1, 0, 80), (0, 1, 2, 5)]), self.step(a_beam=[(0, 1, 2, 160)]))
        self.close(self.step(a_spring=[(0, 1, 100, 0)], a_anchor=[(1,)]), self.step(a_spring=[], a_target=[(0, 100)]))

    def test_the_least_stable_level_counts(self):
        coarse = self.step(("level_number = 2", "level_number = 0"), a_spring=[(0, 3, 1e6, 0)])
        both = self.step(('"a"\n', '"a", "b" b { level_number = 0 }\n'), b_vertex=POINTS, b_spring=[(0, 3, 1e6, 0)])
        self.close(both, coarse)
        self.assertIn("level by level", self.says("predict deck . --verbose"))

    def test_foreign_force_laws_are_named(self):
        self.deck(a_spring=[(0, 1, 100, 0, 2)])
        self.assertIn("leaves out spring_functions", self.call("predict deck .").stdout)

    def test_what_is_not_covered_gets_no_number(self):
        for old, new, expected in [
            ("IBMethod", "ConstraintIBMethod", "no elastic limit"),
            ("IBMethod", "CIBMethod", "rigid"), ("INSStag", "INSVCStag", "variable density"),
            ("dt_max = 2e-3", "solve_for_position = TRUE", "implicit"),
            ("dt_max = 2e-3", 'time_stepping_type = "BDF2"', "BDF2"), ("IB_4", "USER_DEFINED", "--kernel"),
        ]:
            with self.subTest(new):
                self.deck((old, new))
                self.refuses("predict deck .", "input2d:", expected)
        self.deck(a_rod=[])
        self.refuses("predict deck .", "rods")

    def test_broken_decks_name_the_file_and_the_line(self):
        write({"loop": '\n#include "input2d"'})
        for old, new, expected in [
            ("N - 1,", "N-1,", "input2d:3: syntax error"), ("rho = 1", "rho = RHO", "input2d:8: unknown name"),
            ("rho = 1", "rho = 1/0", "input2d:8: division by zero"), ("N = 8", '#include "loop"', "loop:2: this include loops"),
            ("level_number = 2", "level_number = 3", "input2d:12"), ("level_number = 2", "level_number = 2.0", "integer"),
            ("x_up = 1, 1  periodic_dimension = 1, 1", "x_up = 0.43, 1", "a.vertex:4: vertex 2 lies outside"),
        ]:
            with self.subTest(new):
                self.deck((old, new))
                self.refuses("predict deck .", expected)
        for text, expected in [("2000000000\n0 1 1 0\n", "a.spring:1: the count"), ("1\n0 4 1 0\n", "a.spring:2: index 4"),
                               ("1\n0 1 -1 0\n", "a.spring:2: a value is negative")]:
            self.deck()
            write({"a.spring": text})
            self.refuses("predict deck .", expected)

    def test_several_inputs_are_listed(self):
        self.deck()
        write({"input2d.fine": INPUT, "input2d~": INPUT, "input_notes": "not a deck"})
        self.refuses("predict deck .", "2 input files", "input2d, input2d.fine")

    def test_bare_files_equal_a_deck_with_distant_walls(self):
        walled = self.step(("periodic_dimension = 1, 1", ""), ("N = 8", "N = 72"), ("x_lo = 0, 0  x_up = 1, 1", "x_lo = -4, -4  x_up = 5, 5"))
        rows = self.rows("predict deck a.vertex --mesh-width 0.03125,0.01 --rho 4 --grid staggered")
        self.close(rows[0]["dt_critical"], math.sqrt(4) * walled)
        self.assertEqual((len(rows), rows[0]["dt"]), (2, ""))
        self.refuses("predict deck a.vertex", "--mesh-width")

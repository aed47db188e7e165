"""Home-made codes: other schemes, periodic bare files and stiffness matrices."""
import numpy as np

import dense
from decks import ibamr, loop, ring
from harness import Case, counted, write

BARE = "deck s.vertex --mesh-width 1/8 --periods 8"
POINTS = np.array(ring(6, 0.2, 0.1))
SHIFT = np.roll(np.eye(6), 1, axis=1)
STIFFNESS = np.kron(30 * (2 * np.eye(6) - SHIFT - SHIFT.T) + 5 * np.eye(6), np.eye(2))
HEADER = "%%MatrixMarket matrix coordinate real general\n"


def market(matrix, symmetric=False):
    entries = [f"{i + 1} {j + 1} {float(matrix[i, j])!r}\n"
               for i, j in zip(*matrix.nonzero()) if i >= j or not symmetric]
    header = HEADER.replace("general", "symmetric") if symmetric else HEADER
    return f"{header}{len(matrix)} {len(matrix)} {len(entries)}\n" + "".join(entries)


def options(scheme, mu):
    return " --predictor {} --new-velocity {} --implicit-viscosity {} --mu {}".format(*scheme, mu)


class Schemes(Case):
    def elements(self):
        write({"s.vertex": counted(POINTS), "s.spring": counted(loop(6, 30, 0)),
               "s.target": counted([(i, 5) for i in range(6)])})

    def test_an_assembled_step_starts_to_grow_at_the_limit(self):
        self.elements()
        for scheme, mu in [((0, 1, 1), 0.1), ((0.5, 0.5, 1), 1), ((1, 1, 0.5), 0.1), ((0.5, 1, 0.7), 0.3),
                           ((1, 0, 0), 0.02), ((0, 1, 0), 1), ((0.5, 0.5, 0.5), 1)]:
            with self.subTest(scheme=scheme, mu=mu):
                dt = self.number("predict " + BARE + options(scheme, mu))
                self.assertLess(dense.growth(POINTS, STIFFNESS, 8, scheme, mu, 0.9999 * dt), 1 + 1e-9)
                self.assertGreater(dense.growth(POINTS, STIFFNESS, 8, scheme, mu, 1.0001 * dt), 1 + 1e-6)

    def test_bisection_agrees(self):
        self.elements()
        for problem in [BARE, "membrane -N 16 --dim 2 -K 100", "target -N 8 -K 100 --damping 3"]:
            for scheme, mu in [((0, 1, 1), 0.01), ((0, 1, 1), 1), ((0.5, 1, 0.5), 0.1), ((0, 1, 0), 0.01)]:
                error = self.number(f"solve bisect {problem} --tolerance 2e-4" + options(scheme, mu),
                                    column="relative_error")
                self.assertLess(abs(error), 1e-3, (problem, scheme, mu))

    def test_the_largest_stiffness_follows_the_viscosity(self):
        sheet = "predict membrane -N 32 --scheme first-order --mu 0.5"
        largest = self.number(sheet + " --dt 4e-3", column="K_max")
        self.close(self.number(f"{sheet} -K {largest}"), 4e-3, 1e-6)
        self.elements()
        deck = f"predict {BARE} --scheme first-order --mu 0.5"
        scale = self.number(deck + " --dt 0.5", column="stiffness_scale_max")
        self.close(self.number(f"{deck} --scale spring={scale} --scale target={scale}"), 0.5, 1e-5)

    def test_explicit_viscosity_is_named_and_a_late_force_is_doubted(self):
        self.elements()
        row = self.record("predict " + BARE + options((0, 1, 0), 1))
        self.assertEqual(row["limited_by"], "viscosity")
        self.close(row["dt_critical"], 1 / 8**2 / 4, 1e-6)
        row = self.record(f"predict {BARE} --dt 0.02" + options((0, 0, 1), 0.01))
        self.assertEqual(row["doubts"].split()[0], "start")
        self.assertLess(row["dt_suggested"], row["dt_start"])

    def test_what_has_no_analysis_is_refused_and_an_assumption_is_said(self):
        self.elements()
        self.refuses("predict target -N 8 -K 1 --scheme first-order --mu 1 --band-limited", "band-limited", "midpoint")
        self.refuses(f"predict {BARE} --scheme first-order", "--mu")
        self.refuses(f"predict {BARE} --predictor 2", "--predictor")
        self.refuses(f"predict {BARE} --rho 1/0", "--rho")
        self.assertIn("midpoint scheme", self.says("predict " + BARE))
        done = self.call(f"predict {BARE} --speed 1")
        self.assertIn("assumes no viscosity", done.stderr)
        self.assertIn("estimate for the advection", done.stdout)

    def test_ibamrs_backward_euler_viscosity_is_that_scheme(self):
        ibamr(fluid='mu = 1.0 viscous_time_stepping_type = "BACKWARD_EULER"')
        exact = self.number("predict deck .")
        ibamr(fluid="mu = 1.0")
        self.close(exact, self.number("predict deck . --implicit-viscosity 1"))
        self.assertGreater(exact, 1.2 * self.number("predict deck ."))

    def test_a_fibre_that_closes_across_the_box_is_a_sheet(self):
        write({"s.vertex": counted([(i / 16, 0.5) for i in range(16)]), "s.spring": counted(loop(16, 1600, 0))})
        row = self.record("predict deck s.vertex --mesh-width 1/16 --periods 16 --dt 1e-3")
        self.close(row["dt_critical"], self.number("predict membrane --dim 2 -N 16 -K 100 --shift 0,0"))
        self.assertEqual(row["verdict"], "stable")

    def test_a_matrix_equals_the_elements_and_adds_to_them(self):
        self.elements()
        wanted = self.number("predict " + BARE)
        write({"s.mtx": market(3 * STIFFNESS)})
        self.close(self.number("predict " + BARE), wanted / 2)
        write({"m.vertex": counted(POINTS)})
        plain = market(STIFFNESS)
        for text in [plain, market(STIFFNESS, symmetric=True), plain.replace("\n", "\r\n"), plain.upper(),
                     plain.replace(HEADER, HEADER + "% a remark\n\n"), plain.replace(" ", "\t").rstrip()]:
            write({"m.mtx": text})
            row = self.record("predict " + BARE.replace("s.", "m."))
            self.close(row["dt_critical"], wanted)
            self.assertIn(row["limiting_vertex"], range(6))

    def test_a_broken_matrix_names_its_line(self):
        write({"s.vertex": counted(POINTS)})
        for text, expected in [
            ("12 12 1\n1 1 1\n", "s.mtx:1"), (HEADER.replace("real", "complex"), "s.mtx:1"),
            (HEADER + "10 10 1\n1 1 1\n", "s.mtx:2"), (HEADER + "12 12 99999999999\n1 1 1\n", "s.mtx:2"),
            (HEADER + "12 12 1\n0 1 1\n", "s.mtx:3"), (HEADER + "12 12 1\n1 13 1\n", "s.mtx:3"),
            (HEADER + "12 12 1\n1 1 nan\n", "s.mtx:3"), (HEADER + "12 12 1\n1 1 1,5\n", "s.mtx:3"),
            (HEADER + "12 12 2\n1 1 1\n", "s.mtx"), (HEADER + "12 12 1\n1 1 1\n2 2 1\n", "s.mtx:4"),
        ]:
            with self.subTest(text):
                write({"s.mtx": text})
                self.refuses("predict " + BARE, expected)

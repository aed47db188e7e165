"""Finite-element bodies, against an operator that is assembled directly."""
import os
from pathlib import Path

import numpy as np

from harness import Case, edit, write
from meshes import Mesh

CELLS = 8
FIXED_RULE = 'IB_use_adaptive_quadrature = FALSE IB_quad_order = "ELEVENTH"'


def invariants(f):
    """In 2D, F has a third row and column, with a 1."""
    return (f * f).sum(axis=(1, 2)) + 3 - f.shape[1], np.linalg.det(f)


def neo_hookean(f):
    i1, j = invariants(f)
    return 3 * (i1 / 2 - np.log(j)) + 5 * np.log(j) ** 2 / 2


def modified_neo_hookean(f):
    i1, j = invariants(f)
    return 3 * j ** (-2 / 3) * i1 / 2 + 5 * np.log(j) ** 2 / 2


def st_venant_kirchhoff(f):
    strain = (f.transpose(0, 2, 1) @ f - np.eye(f.shape[1])) / 2
    return 3 * (strain * strain).sum(axis=(1, 2)) + 5 * np.trace(strain, axis1=1, axis2=2) ** 2 / 2


def deck(keys, dim=2, method="", block="IBFEMethod"):
    def each(value):
        return ", ".join([str(value)] * dim)
    write({"input": f"""KAPPA = 1.0e4
        CartesianGeometry {{ domain_boxes = [({each(0)}), ({each(CELLS - 1)})] x_lo = {each(0)} x_up = {each(1)}
                             periodic_dimension = {each(1)} }}
        GriddingAlgorithm {{ max_levels = 1 }}
        IBHierarchyIntegrator {{ dt_max = 0.1 }}
        INSStaggeredHierarchyIntegrator {{ rho = 1 mu = 0.01 }}
        {block} {{ {method} }}
        """ + (f'IBStab {{ leaf {{ mesh = "m.ex2" {keys} }} }}' if keys else "")})


def critical(mobility, stiffness):
    return 2 / np.linalg.eigvals(mobility @ stiffness).real.max() ** 0.5


class Elements(Case):
    def setUp(self):
        super().setUp()
        self.need("ncgen")

    def step(self, options="--frame 2"):
        return self.number("predict deck input " + options)

    def test_every_volume_cell_and_material(self):
        for kind in ["TRI3", "TRI6", "QUAD4", "QUAD9", "TET4", "TET10", "HEX8", "HEX27"]:
            mesh = Mesh(kind, 3 if kind[:2] in ("TE", "HE") else 2)
            mesh.write("m.ex2")
            mobility = mesh.mobility(CELLS, 6)
            for energy in [neo_hookean, modified_neo_hookean, st_venant_kirchhoff]:
                with self.subTest(kind=kind, material=energy.__name__):
                    deck(f'material = "{energy.__name__.upper()}" shear_modulus = 3 bulk_modulus = 5', mesh.dim,
                         FIXED_RULE)
                    stiffness = mesh.stiffness(energy, 3 if kind in ["TRI6", "QUAD9", "TET10", "HEX27"] else 2)
                    # The rules on a simplex are not the same here and there.
                    self.close(self.step(), critical(mobility, stiffness), 2e-3 if kind[0] == "T" else 1e-5)

    def test_damped_tethers_on_volumes_curves_and_surfaces(self):
        for kind, dim, term in [("QUAD9", 2, "body"), ("TET4", 3, "body"), ("EDGE2", 2, "surface"),
                                ("EDGE3", 2, "surface"), ("TRI6", 3, "surface"), ("QUAD4", 3, "surface")]:
            with self.subTest(kind):
                mesh = Mesh(kind, dim)
                mesh.write("m.ex2")
                deck(f"{term}_stiffness = 100 {term}_damping = 2", dim, FIXED_RULE)
                dt = self.step()
                self.close(critical(mesh.mobility(CELLS, 6), (100 * dt**2 + 4 * dt) * mesh.mass()), 1,
                           1e-3 if kind[0] == "T" else 1e-5)

    def test_the_adaptive_rule_and_the_forms_of_the_file(self):
        mesh = Mesh("QUAD4", 2)
        deck("body_stiffness = 100")
        for form in ["classic", "64-bit-offset", "netCDF-4"]:
            mesh.write("m.ex2", form)
            self.close(self.step(), critical(mesh.mobility(CELLS, 4), 100 * mesh.mass()), 1e-6)
        rows = self.rows("predict deck input --frame 1:2")
        self.assertEqual([row["time"] for row in rows], ["0", "0.5"])
        mesh.write("m.ex2", deformed=False)
        self.close(self.step(""), float(rows[0]["dt_critical"]))

    def test_nodal_quadrature_with_lumped_matrices_is_the_classical_method(self):
        mesh = Mesh("QUAD4", 2)
        mesh.write("m.ex2")
        deck("body_stiffness = 100", method="IB_use_nodal_quadrature = TRUE use_consistent_mass_matrix = FALSE")
        stiffness = 100 * mesh.mass()
        entries = "".join(f"{i + 1} {j + 1} {stiffness[i, j]}\n" for i, j in zip(*stiffness.nonzero()))
        write({"s.vertex": "6\n" + "".join(f"{x} {y}\n" for x, y in mesh.position),
               "s.mtx": f"%%MatrixMarket matrix coordinate real general\n12 12 {entries.count(chr(10))}\n{entries}"})
        self.close(self.step(), self.number("predict deck s.vertex --mesh-width 1/8 --periods 8 --grid staggered"))

    def test_the_remedy_speaks_of_the_decks_variable(self):
        Mesh("EDGE2", 2).write("m.ex2")
        deck("surface_stiffness = 2*KAPPA")
        largest = float(self.says("predict deck input").split("KAPPA must be below ")[1].split(". ")[0])
        edit("input", "1.0e4", str(largest))
        self.call("predict deck input --check")
        edit("input", str(largest), str(1.02 * largest))
        self.call("predict deck input --check", status=1)
        row = self.record("predict deck input --scale surface=0.25 --mode mode.csv")
        self.assertEqual((row["limiting_part"], row["limiting_element"]), ("leaf", "surface"))
        self.close(row["penalty_scale_max"], 4 / 1.02, 0.015)
        self.assertEqual(len(Path("mode.csv").read_text().splitlines()), 4)

    def test_a_deck_without_the_block_gets_one_to_paste(self):
        deck("")
        self.assertIn("One step of IBAMR", " ".join(self.call("predict deck input", status=2).stderr.split()))
        os.mkdir("viz_IB2d")
        Mesh("QUAD4", 2).write("viz_IB2d/output.ex2")
        message = self.call("predict deck input", status=2).stderr
        self.assertRegex(message, r'(?s)IBStab \{.*mesh = "viz_IB2d/output.ex2".*KAPPA')
        write({"parts": 'IBStab { a { mesh = "viz_IB2d/output.ex2" body_stiffness = KAPPA } }'})
        self.assertEqual(self.record("predict deck input --parts parts")["limiting_part"], "a")

    def test_a_broken_file_is_one_error(self):
        mesh = Mesh("QUAD4", 2)
        deck("shear_modulus = 1")
        first = "connect1 = " + ", ".join(map(str, mesh.cells[0] + 1))
        for change, expected in [
            ((first, "connect1 = " + ", ".join(map(str, mesh.cells[0, [0, 1, 3, 2]] + 1))), "inverted"),
            ((first, "connect1 = 1, 2, 3, 99"), "99"), (("coordy", "other"), "coordy"), (("QUAD4", "WEDGE6"), "WEDGE6"),
        ]:
            mesh.write("m.ex2", change=change)
            self.refuses("predict deck input", "m.ex2", expected)
        for form in ["64-bit-offset", "netCDF-4"]:
            mesh.write("m.ex2", form)
            self.refuses("predict deck input --frame 3", "m.ex2", "it has 2")
            for length in range(Path("m.ex2").stat().st_size - 8, 0, -(97 if form[0] == "6" else 1999)):
                os.truncate("m.ex2", length)
                self.refuses("predict deck input --frame 2", "m.ex2",
                             env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"})

    def test_what_was_not_checked_is_refused_by_name(self):
        Mesh("QUAD4", 2).write("m.ex2")
        deck("shear_modulus = 1", method="split_normal_force = TRUE")
        self.refuses("predict deck input", "split")
        deck("shear_modlus = 1")
        self.refuses("predict deck input", "shear_modulus")
        Mesh("QUAD4", 3).write("m.ex2")
        deck("surface_stiffness = 1", 3, "use_pressure_jump_conditions = TRUE use_velocity_jump_conditions = TRUE",
             "IIMethod")
        self.refuses("predict deck input", "IIMethod", "only in 2D")

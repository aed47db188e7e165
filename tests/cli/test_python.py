"""The Python package, against the programs."""
import json
import subprocess
import sys

import numpy as np

import ibstab
from harness import ROOT, Case

ANGLE = 2 * np.pi * np.arange(40) / 40
RING = 0.5 + np.stack([0.2 * np.cos(ANGLE), 0.1 * np.sin(ANGLE)], axis=1)
LINKS = [(i, (i + 1) % 40) for i in range(40)]


def tension(x):
    return 50 * (np.roll(x, 1, axis=0) - 2 * x + np.roll(x, -1, axis=0))


class Python(Case):
    def test_a_force_its_jacobian_and_springs_agree(self):
        handle = ibstab.Structure(RING, mesh_width=1 / 32)
        handle.add_springs(LINKS, 50)
        exact = handle.critical_step()
        limit = ibstab.critical_step(np.asfortranarray(RING), tension, mesh_width=1 / 32)
        self.close(limit.dt, exact.dt, 1e-6)
        self.assertEqual(limit.point, np.linalg.norm(limit.mode, axis=1).argmax())
        self.close(ibstab.critical_step(RING, jacobian=lambda x, v: tension(v), mesh_width=1 / 32, density=4).dt,
                   2 * exact.dt, 1e-6)
        handle.set_stiffness(np.full(40, 200))
        self.close(handle.critical_step(RING + 1 / 32).dt, exact.dt / 2, 2e-3)

    def test_errors_are_exceptions(self):
        def interrupted(x):
            raise KeyboardInterrupt
        for force, raised in [(lambda x: 1 // 0, ZeroDivisionError), (interrupted, KeyboardInterrupt),
                              (lambda x: x[1:], ValueError),
                              (lambda x: x * np.nan, ibstab.Error), (lambda x: 0 * x, ibstab.NoLimitError)]:
            self.assertRaises(raised, ibstab.critical_step, RING, force, mesh_width=0.1)
        self.assertRaisesRegex(ValueError, "ib5", ibstab.critical_step, RING, tension, mesh_width=0.1, kernel="ib7")
        handle = ibstab.Structure(RING, mesh_width=0.1)
        for points in [[(0, 40)], [(0, 1.5)], [(0, 2**32)], [0, 1, 2]]:
            self.assertRaises(ibstab.InvalidError, handle.add_springs, points, 1)
        self.assertRaisesRegex(ibstab.InvalidError, "nowhere", ibstab.deck, "nowhere")

    def test_a_report_has_every_column_of_the_program(self):
        done = self.call("predict deck examples/ib2d-flag --speed 3 --scale beam=0.5 --threads 1 --format json")
        row = json.loads(done.stdout)[0]
        report = ibstab.deck("examples/ib2d-flag", speed=3, scale={"beam": 0.5})
        self.assertEqual({column: getattr(report, column) for column in row}, row)
        self.assertIn("half step", report.advice)

    def test_a_sheet_with_every_kernel(self):
        for row in self.rows("predict membrane -N 16 -K 100 --grid staggered --kernel",
                             ",".join(ibstab._library.KERNELS)):
            self.assertEqual(ibstab.sheet(16, tension=100, grid="staggered", kernel=row["kernel"]),
                             float(row["dt_critical"]))

    def test_the_manuals_example(self):
        script = (ROOT / "docs/library.md").read_text().split("```python")[1].split("```")[0]
        printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
        self.close(printed.split()[-1], (32 / 3 / 32 / 8e4) ** 0.5)

    def test_the_example_survives_only_with_steps_from_ibstab(self):
        printed = subprocess.run([sys.executable, "examples/stiffening.py"], capture_output=True, text=True,
                                 check=True).stdout
        self.assertRegex(printed, r"first limit: blows up\n.*ibstab: +survives")

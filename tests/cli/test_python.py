"""The Python package, against the programs."""
import json
import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np

import ibstab
from decks import ibamr
from harness import ROOT, Case, write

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
        ibamr()
        write({"lag_data.visit": "a/a.summary.silo\n"})
        self.assertRaisesRegex(ibstab.InvalidError, "lists", ibstab.deck, ".", positions="lag_data.visit")

    def test_another_scheme_is_the_programs(self):
        how = dict(scheme="first-order", viscosity=0.5)
        self.close(ibstab.sheet(16, tension=100, **how),
                   self.number("predict membrane -N 16 -K 100 --scheme first-order --mu 0.5"))
        line = np.stack([np.arange(16) / 16, np.zeros(16)], axis=1)
        self.close(ibstab.critical_step(line, lambda x: -50 * (x - line), mesh_width=1 / 16, periods=16, **how).dt,
                   ibstab.sheet(16, dim=2, tether=800, shift=(0, 0), **how), 1e-5)

    def test_one_stiffness_is_for_all_elements(self):
        handle = ibstab.Structure(RING, mesh_width=1 / 32)
        handle.add_springs(LINKS, 100)
        first = handle.critical_step().dt
        handle.set_stiffness(400.0)
        self.close(handle.critical_step().dt, first / 2, 2e-3)

    def test_doubts_and_kinks(self):
        def limit(force):
            return ibstab.critical_step(RING, lambda x: force(x - RING), mesh_width=1 / 32)
        smooth = limit(lambda d: -100 * d)
        self.assertEqual(smooth.doubts, "")
        self.assertEqual(limit(lambda d: np.where(np.arange(40)[:, None] == 7, 1e4, -100) * d).doubts, "negative")
        self.assertEqual(limit(lambda d: -100 * d + 30 * d[:, ::-1] * [1, -1]).doubts, "complex")
        kinked = limit(lambda d: -100 * np.maximum(d, 0))
        self.assertEqual(kinked.doubts, "kink")
        self.assertTrue(0.7 < kinked.dt / smooth.dt < 1.001 and kinked.error > 0.1, kinked)

    def test_a_real_interrupt_is_never_lost(self):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        handle = ibstab.Structure(RING, tension, mesh_width=1 / 256)
        for trial in range(12):
            deadline = time.monotonic() + 20
            with self.assertRaises(KeyboardInterrupt):
                threading.Timer(0.01 + 0.003 * trial, os.kill, (os.getpid(), signal.SIGINT)).start()
                while time.monotonic() < deadline:
                    handle.critical_step(RING)
        self.close(handle.critical_step().dt, ibstab.critical_step(RING, tension, mesh_width=1 / 256).dt, 2e-3)

    def test_a_forked_child_works_after_its_parent_used_threads(self):
        script = """if True:
            import os, signal, numpy, ibstab
            def ask():
                points = numpy.random.default_rng(0).random((300, 3))
                handle = ibstab.Structure(points, mesh_width=1 / 30, periods=48, threads=2, tolerance=1e-2)
                handle.add_targets(numpy.arange(300), 1)
                return handle.critical_step().dt
            first = ask()
            if os.fork() == 0:
                signal.alarm(100)
                os._exit(abs(ask() / first - 1) > 1e-6)
            assert os.wait()[1] == 0"""
        subprocess.run([sys.executable, "-c", script], check=True)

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

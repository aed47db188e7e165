"""ibstab-solve's commands."""
import os
import pty
import signal
import subprocess
from pathlib import Path

from harness import Case, table, words

WALL = "target -N 16 -K 8e4 --dim 2"


class Solve(Case):
    def test_bisection_agrees_with_the_prediction(self):
        for subject in [WALL, "membrane -N 8 -K 100 --grid staggered --kernel ib3", WALL + " --aspect 0.6",
                        "membrane -N 16 -K 10 --dim 2 --bending 0.01 --damping 3", "deck examples/ib2d-band",
                        "deck examples/ibamr-sphere --tolerance 1e-3"]:
            with self.subTest(subject):
                row = self.rows("solve bisect " + subject)[0]
                self.close(row["dt_measured"], float(row["dt_predicted"]), 2 * float(row["tolerance"]))

    def test_a_history_ends_with_its_last_step_and_depends_on_the_seed_alone(self):
        command = f"solve run {WALL} --dt 1e-3 --steps 25 --every 10"
        rows = self.rows(command)
        self.assertEqual([r["step"] for r in rows], ["0", "10", "20", "25"])
        self.assertEqual(rows, self.rows(command))
        self.assertNotEqual(rows[-1]["kinetic_energy"], self.rows(command + " --seed 2")[-1]["kinetic_energy"])

    def test_a_run_that_blows_up_stops_and_says_when(self):
        done = self.call(f"solve run {WALL} --dt 1e-2 --steps 1000 --every 500 --check", status=1)
        self.assertIn(f"blew up at step {table(done.stdout)[-1]['step']}", done.stderr)
        self.assertNotRegex(done.stdout, "inf|nan")

    def test_the_vtk_velocity_has_the_energy_of_its_row(self):
        energy = self.number(f"solve run {WALL} --dt 1e-3 --steps 2 --vtk out", column="kinetic_energy")
        values = Path("out-velocity.000002.vtk").read_text().split("velocity double")[1].split()
        self.close(sum(float(v) ** 2 for v in values) / 2 / 16**2, energy, 1e-12)
        self.assertIn("POINTS 16 ", Path("out-points.000002.vtk").read_text())

    def test_an_interrupt_leaves_whole_rows(self):
        with subprocess.Popen(words(f"solve run {WALL} --dt 1e-3 --steps 1e9"), stdout=subprocess.PIPE, text=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as job:
            lines = [job.stdout.readline() for _ in range(50)]
            job.send_signal(signal.SIGINT)
            lines += job.stdout.readlines()
        self.assertEqual(job.returncode, -signal.SIGINT)
        self.assertEqual({(line.count(","), line[-1]) for line in lines}, {(lines[0].count(","), "\n")})

    def test_progress_shows_on_a_terminal(self):
        terminal, other_end = pty.openpty()
        with subprocess.Popen(words(f"solve run {WALL} --dt 1e-3 --steps 1e9 --every 1e9"),
                              stdout=subprocess.DEVNULL, stderr=other_end) as job:
            os.close(other_end)
            shown = b""
            while b"dt =" not in shown:
                shown += os.read(terminal, 100)
            job.terminate()
        os.close(terminal)
        self.assertRegex(shown, rb"step \d+")

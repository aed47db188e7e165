"""The rehearsal follows the user's own IB2d, and says what its step depends on."""
import subprocess
from pathlib import Path

from decks import band, block, ib2d, loop, ring
from harness import Case, words, write

REHEARSE = "solve rehearse deck d --run-code"
MOVE = "def update_Target_Point_Positions(dt, t, table):\n    {}\n    return table\n"
MOVE_M = "function table = update_Target_Point_Positions(dt, t, table)\n{}\n"


def tethered(version, line, **how):
    ib2d(version, "target_pts update_target", vertex=ring(),
         target=[(i + (version == "m"), 1e4) for i in range(48)], **how)
    write({f"d/update_Target_Point_Positions.{version}": (MOVE if version == "py" else MOVE_M).format(line)})


class OwnIb2d(Case):
    def doubts(self, options=""):
        return (self.record(f"{REHEARSE} {options}")["doubts"] or "").split()

    def test_the_advection_is_that_of_the_users_copy(self):
        def energy(options=""):
            return self.number("solve run deck d --run-code --noise 0 --steps 40 --every 40 " + options,
                               column="kinetic_energy")
        band("m", end=0.01)
        write({"d/main2d.m": "addpath('..\\my IB2d')", "my IB2d/IBM_Driver.m": ""})
        for line, form in [("U_sq_x = D(U_sq,dx,'x');", "old"), ("U_sq_x = 2*U.*Ux;", "new")]:
            write({"my IB2d/please_Update_Fluid_Velocity.m": line})
            self.assertEqual(self.record(REHEARSE)["ib2d_advection"], form)
            self.assertEqual(energy(), energy("--ib2d-advection " + form))
        self.assertTrue(1e-9 < abs(energy("--ib2d-advection old") / energy() - 1) < 1e-2)

    def test_a_concentrations_source_enters_the_limit(self):
        """One point on a node takes up at the rate k·ds·(3/8)²/h²."""
        ib2d("m", "target_pts", vertex=[(0.5, 0.5)], target=[(1, 1)],
             more=block("Concentration_Info", concentration=1, kDiff=1e-9, source=2, k_source=100, c_inf=1))
        limit = 2 / (100 / 64 * (3 / 8 * 32) ** 2)
        self.close(self.number("predict deck d"), limit, 2e-3)
        self.assertLess(self.record(REHEARSE)["dt_suggested"], limit)

    def test_routines_find_added_folders_and_never_wait(self):
        self.need("octave")
        tethered("m", "pause; pause(1000); keyboard; fclose(fopen('viz_IB2d/x', 'w')); table(:, 2) += helper() * dt;",
                 end=0.02)
        write({"d/main2d.m": "addpath('../helpers');", "helpers/helper.m": "function v = helper()\nv = 0.1;\n"})
        self.assertEqual(self.record(REHEARSE)["finished"], 1)
        self.assertFalse(Path("d/viz_IB2d").exists())
        tethered("m", "x = input('speed?');")
        self.refuses(REHEARSE, "input")
        tethered("m", "x = only_in_matlab(1);")
        self.refuses(REHEARSE, "Octave", "--interpreter")

    def test_a_repaired_python_driver_is_followed(self):
        line = [(0.3 + i / 64, 0.5) for i in range(8)]
        ib2d("py", "nonInvariant_beams update_nonInv_beams", end=0.01, vertex=line,
             nonInv_beam=[(i, i + 1, i + 2, 1e3, 0, 0) for i in range(6)])
        write({"d/update_nonInv_Beams.py":
               "def update_nonInv_Beams(dt, t, table):\n    table[:, 5] = t\n    return table\n"})
        self.refuses(REHEARSE, "IB2d", "IBM_Driver")
        write({"d/IBM_Driver.py": "nonInv_beams_info = update_nonInv_Beams(dt, current_time, nonInv_beams_info)\n"})
        self.assertEqual(self.record(REHEARSE)["finished"], 1)

    def test_a_global_is_named_and_a_fluid_at_rest_proves_nothing(self):
        self.need("octave")
        tethered("m", "global SPEED\nif SPEED > 0, table(:, 2) += SPEED * dt; end", end=0.02)
        write({"d/main2d.m": "global SPEED\nSPEED = 1;\n"})
        self.assertEqual(self.doubts(), ["globals", "at_rest"])
        self.assertIn("SPEED", self.says(REHEARSE))

    def test_what_depends_on_the_step_is_doubted(self):
        for line, doubts in [("table[:, 1] += 0.1 * dt", []), ("table[:, 1] += 1e-4", ["step_count"]),
                             ("import math; table[0, 1] = 0.7 + 1e-3 * math.sin(200 * t)", ["accuracy"])]:
            tethered("py", line, dt=1e-4, end=0.5)
            self.assertEqual(self.doubts(), doubts)
        self.assertIn("times the deck's", self.says(REHEARSE))

    def test_a_first_value_that_differs_from_the_file_is_no_jump(self):
        tethered("py", "table[0, 1] = 0.75 + 0.01 * t", end=0.05)
        done = self.call(REHEARSE)
        self.assertNotIn("jump", done.stdout + done.stderr)

    def test_the_step_comes_with_its_print_dump_and_the_repair(self):
        band("m", dump=150, end=1, vertex=ring(ry=0.19))
        self.assertIn("print_dump", self.doubts())
        self.assertRegex(self.says(REHEARSE), r"1\. Repair IB2d.* 2\. Leave IB2d.*print_dump = \d\d ")

    def test_a_long_run_says_so_early(self):
        band(cells=128, end=1e4, vertex=ring(320), spring=loop(320, 1e4, 0))
        with subprocess.Popen(words(REHEARSE), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as job:
            line = job.stderr.readline()
            job.terminate()
        self.assertRegex(line, r"will take about .* in the solver; --end-time \d")

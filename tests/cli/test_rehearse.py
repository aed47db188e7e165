"""The rehearsal, and a deck's own routines."""
import os
import re
import signal
import subprocess
import time
from pathlib import Path

from decks import band, ib2d, loop, ring
from harness import Case, edit, table, words, write

REHEARSE = "solve rehearse deck d --run-code"
TARGETS = [(i, 1e5) for i in range(48)]
UPDATE = "def update_Springs(dt, t, x, y, table):\n    {}\n    return table\n"
UPDATE_M = "function table = update_Springs(dt, t, x, y, table)\n{}\n"


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split(") ")[1][0] != "Z"
    except OSError:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Rehearse(Case):
    def setUp(self):
        super().setUp()
        self.need_numpy()
        os.mkdir("tmp")
        os.environ["TMPDIR"] = os.path.abspath("tmp")
        self.addCleanup(os.environ.pop, "TMPDIR")

    def energy(self, folder, options="--run-code"):
        return self.number(f"solve run deck {folder} --noise 0 --steps 40 --every 40 {options}",
                           column="kinetic_energy")

    def test_the_step_keeps_its_margin_and_is_not_timid(self):
        band(flags="update_springs", end=0.5)
        write({"d/update_Springs.py": UPDATE.format("table[:, 2] = 1e4 * (1 + 15 * (0.2 < t < 0.3))")})
        row = self.rows(REHEARSE + " --history h.csv")[0]
        step = float(row["dt_suggested"])
        self.assertTrue(0.2 < float(row["time_of_min"]) < 0.31 and row["finished"] == "1")
        self.assertLess(float(row["dt_critical_min"]), 0.3 * self.number("predict deck d"))
        for moment in table(Path("h.csv").read_text()):
            self.assertLessEqual(step, 0.8 * min(float(moment["dt_critical"]), float(moment["dt_advection"] or "inf")))
        self.call(f"{REHEARSE} --check --dt {step}")
        failed = table(self.call(f"{REHEARSE} --check --dt {2.5 * step} --format csv", status=1).stdout)[0]
        self.assertTrue(0.2 < float(failed["failed_at"]) < 0.31 and failed["dt_suggested"] == "")
        self.assertIn("only a part", self.call(REHEARSE + " --end-time 0.1").stdout)

    def test_a_skipped_half_step_is_simulated(self):
        band("m", dump=150, end=1, vertex=ring(ry=0.19))
        skipped, taken = (self.rows("solve rehearse deck d --half-step " + rule)[0] for rule in ["skipped", "taken"])
        self.assertEqual(skipped["limited_by"], "start")
        self.assertEqual(self.rows("solve rehearse deck d --dt", taken["dt_suggested"])[0]["finished"], "0")

    def test_the_lag_of_targets_goes_inversely_with_their_stiffness(self):
        lags = []
        for stiffness in [1e5, 2e5]:
            band(flags="target_pts", mu=1, target=[(i, stiffness) for i in range(48)], stiffness=1e3)
            lags.append(self.number("solve rehearse deck d --dt 2e-4", column="target_lag_cells"))
        self.close(lags[0] / lags[1], 2, 0.25)

    def test_a_failure_at_one_time_is_not_blamed_on_the_step(self):
        ib2d("py", "target_pts update_target", mu=1e-3, end=0.1, cells=128, vertex=ring(rx=0.05, ry=0.05),
             target=TARGETS)
        write({"d/update_Target_Point_Positions.py": "def update_Target_Point_Positions(dt, t, table):\n"
               "    table[:, 1] += 0.45 * (t <= 0.02 < t + dt)\n    return table\n"})
        self.assertRegex(self.says(REHEARSE), r"jump of 57.6 cells at t = 0.0(19|2)|not the cause(?s:.*)a jump")
        line = [(0.8 + i / 64, 0.5) for i in range(8)]
        ib2d("py", "nonInvariant_beams arb_ext_force", end=1, vertex=line,
             nonInv_beam=[(i, i + 1, i + 2, 1e7, 0, 0) for i in range(6)])
        write({"d/please_Compute_External_Forcing.py":
               "def please_Compute_External_Forcing(dt, t, x, y, g, u, v, a, b):\n"
               "    return 100 * (3 - u), 0 * v, a, b\n"})
        self.assertRegex(self.says(REHEARSE + " --check", status=1),
                         r"not the cause.* t = 0.0.*near \(.*periodic wrap.*s.nonInv_beam:")

    def test_routines_in_both_languages_equal_the_files_that_say_the_same(self):
        self.need("octave")
        band(folder="plain", stiffness=3e4)
        wanted = self.energy("plain", "--half-step taken")
        links = loop(48, 1, 1, 1, 1, 2e4)
        for version, flags, name, text in [
            ("py", "update_springs", "update_Springs", UPDATE.format("table[:, 2] = 3e4; print('noise')")),
            ("m", "update_springs", "update_Springs", UPDATE_M.format("table(:, 3) = 3e4\nfclose('all');")),
            ("py", "FV_LT_muscle", "give_Muscle_Activation",
             "def give_Muscle_Activation(v, s, a, b, c, d, k, t, x, xs):\n    return k * s\n"),
            ("m", "FV_LT_muscle", "give_Muscle_Activation",
             "function f = give_Muscle_Activation(v, s, a, b, c, d, k, t, x, xs)\nf = k * s;\n"),
            ("py", "user_force_model", "give_Me_General_User_Defined_Force_Densities",
             "from numpy import roll\n"
             "def give_Me_General_User_Defined_Force_Densities(ds, n, x, y, px, py, dt, t, table):\n"
             "    return [table[6] * (roll(z, 1) - 2 * z + roll(z, -1)) for z in (x, y)]\n"),
            ("m", "user_force_model", "give_Me_General_User_Defined_Force_Densities",
             "function [f, g] = give_Me_General_User_Defined_Force_Densities(ds, n, x, y, px, py, dt, t, table)\n"
             "pull = @(z) table(:, 7) .* (circshift(z, 1) - 2 * z + circshift(z, -1)); f = pull(x); g = pull(y);\n"),
        ]:
            with self.subTest(name, version=version):
                rows = [(i + (version == "m"), j + (version == "m"), *rest) for i, j, *rest in links]
                band(version, flags, folder=version, muscle=rows, user_force=rows)
                write({f"{version}/{name}.{version}": text})
                self.close(self.energy(version), wanted, 1e-10)
                row = self.rows(f"solve rehearse deck {version} --run-code --dt 1e-4 --end-time 1e-4")[0]
                self.close(row["dt_critical_min"], self.number("predict deck plain"), 0.01)
                self.assertEqual(row["limited_by"], "forces" if "update" in flags else "code")

    def test_a_routines_drag_equals_brinkman_drag_and_probes_leave_its_state_alone(self):
        self.need("octave")
        band("m", "brinkman", folder="plain")
        write({"plain/s.brinkman": "0\n" + ("1e5 " * 8 + "0 " * 24 + "\n") * 32})
        band("py", "arb_ext_force", folder="py")
        band("m", "arb_ext_force", folder="m")
        write({"py/please_Compute_External_Forcing.py":
               "def please_Compute_External_Forcing(dt, t, x, y, g, u, v, first, calls):\n"
               "    assert calls == round(t / dt)\n"
               "    return -1e3 * (x < 0.24) * u, -1e3 * (x < 0.24) * v, 0, calls + 1\n",
               "m/please_Compute_External_Forcing.m":
               "function [f, g, a, calls] = please_Compute_External_Forcing(dt, t, x, y, g, u, v, a, calls)\n"
               "assert(calls, round(t / dt)); calls += 1; f = -1e3 * (x < 0.24) .* u; g = -1e3 * (x < 0.24) .* v;\n"})
        for version in ["py", "m"]:
            self.close(self.energy(version), self.energy("plain", "--half-step taken"), 1e-10)
            report = self.says(f"solve rehearse deck {version} --run-code --dt 1e-3 --end-time 0.05")
            self.close(re.search(r"critical step (\S+)", report)[1], self.number("predict deck plain"), 0.02)
            self.assertIn("please_Compute_External_Forcing sets the limit", report)

    def test_octave_pads_short_lines_as_matlab_does(self):
        self.need("octave")
        band("m", "update_springs", end=0.003)
        write({"d/update_Springs.m": UPDATE_M.format(
            "c = textscan(fopen('s.vertex'), '%f %f', 'CollectOutput', 1){1};\n"
            "assert(size(c), [49 2]); assert(c(2, :), [0.7 0.5], 1e-9);\n"
            "c = textscan(fopen('s.spring'), '%f %f %f %f %f %f', 'CollectOutput', 1){1};\n"
            "assert(size(c), [49 6]); assert(c(3, [1 2 6]), [2 3 NaN]);")})
        self.call(REHEARSE + " --check --dt 1e-3")

    def test_each_fault_of_a_routine_is_one_message(self):
        self.need("octave")
        for version, line, expected in [
            ("py", "1 / 0", "update_Springs.py:2: ZeroDivisionError"),
            ("py", "1 +", "update_Springs.py:2: SyntaxError"),
            ("py", "table[3, 2] = float('nan')", "row 4 of its table has a NaN"),
            ("py", "return table[1:]", "wrong shape, 47 x 5"),
            ("py", "return None", "not an array"), ("py", "table[0, 0] = 99", "index 99"),
            ("py", "import os; os._exit(7)", "exit status 7"), ("py", "exit()", "update_Springs.py:2: SystemExit"),
            ("m", "x = nonsense;", "update_Springs.m:2: 'nonsense'"),
            ("m", "x = (;", "update_Springs.m:2: parse error"),
            ("m", "table = 1i;", "real numbers"), ("m", "exit(3)", "exit status 3"),
        ]:
            with self.subTest(line):
                band(version, "update_springs", folder=version)
                write({f"{version}/update_Springs.{version}": (UPDATE if version == "py" else UPDATE_M).format(line)})
                self.refuses(f"solve rehearse deck {version} --run-code", expected)
        self.assertEqual(os.listdir("tmp"), [])

    def test_what_cannot_be_rehearsed_is_refused_by_name(self):
        band(flags="update_springs")
        self.refuses("solve rehearse deck d", "--run-code")
        self.refuses(REHEARSE, "update_Springs.py is missing")
        write({"d/update_Springs.py": UPDATE.format("open('/dev/null')")})
        self.refuses(REHEARSE + " --interpreter no;such", "cannot start no;such")
        edit("d/input2d", "springs = 1", "springs = 1\nboussinesq = 1")
        self.refuses(REHEARSE, "boussinesq")
        self.refuses("solve rehearse deck examples/ibamr-sphere", "--positions")

    def test_code_runs_only_on_request_and_in_a_copy(self):
        name = "a '$(deck)\" ;"
        band(flags="update_springs", folder=name, end=0.01)
        write({f"{name}/update_Springs.py":
               f"open({os.path.abspath('ran')!r}, 'w')\n" + UPDATE.format("open('s.vertex', 'w')")})
        before = {path: path.read_text() for path in Path(name).iterdir()}
        self.call("predict deck", name)
        self.call("solve run deck --steps 2", name)
        self.assertFalse(Path("ran").exists())
        self.call("solve rehearse deck --run-code", name)
        self.assertTrue(Path("ran").exists())
        self.assertEqual(({path: path.read_text() for path in Path(name).iterdir()}, os.listdir("tmp")), (before, []))

    def test_an_interruption_is_reported_and_leaves_no_child(self):
        band(flags="update_springs")
        write({"d/update_Springs.py": "import os, subprocess, time\n" + UPDATE.format(
            f"t > 0.05 and (open({os.path.abspath('pids')!r}, 'w').write("
            "f'{os.getpid()} {subprocess.Popen([\"sleep\", \"99\"]).pid}'), time.sleep(99))")})
        for sent in [signal.SIGINT, signal.SIGKILL]:
            write({"pids": ""})
            with subprocess.Popen(words(REHEARSE), stdout=subprocess.PIPE, text=True,
                                  preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as job:
                wait_until(Path("pids").read_text)
                job.send_signal(sent)
                self.assertRegex(job.stdout.read(),
                                 "(?s)^INTERRUPTED.* reached t = 0.0[56]" if sent == signal.SIGINT else "^$")
                self.assertEqual(job.wait(), -sent)
            wait_until(lambda: not any(map(is_running, Path("pids").read_text().split())))
            self.assertEqual(os.listdir("tmp"), [])

    def test_a_signal_while_the_deck_is_copied_leaves_no_folder(self):
        band(flags="update_springs")
        write({"d/update_Springs.py": UPDATE.format("pass"), **{f"d/data/{i}": "" for i in range(3000)}})
        for sent in [signal.SIGTERM, signal.SIGKILL]:
            with subprocess.Popen(words(REHEARSE), stdout=subprocess.DEVNULL) as job:
                wait_until(lambda: next(Path("tmp").glob("*/**/data"), None))
                job.send_signal(sent)
            wait_until(lambda: not os.listdir("tmp"))
            self.assertEqual(job.returncode, -sent)

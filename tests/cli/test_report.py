"""The report's form, and its actions carried out on the files."""
import os
import pty
import re
import shutil
import subprocess
import termios
from pathlib import Path

from decks import band, block, ibamr, loop, ring
from harness import Case, words, write

DRIVER = "if ctsave==1\n    xLag_h = xLag;\nend\n"


def carry_out(edit):
    lines = Path(edit["file"]).read_text().splitlines()
    at = (edit["line"] or 0) - 1
    if edit["kind"] == "set":
        lines[at], count = re.subn(rf'\b({edit["name"]} *= *)\S+', rf'\g<1>{edit["value"]}', lines[at])
        assert count == 1, edit
    elif edit["kind"] == "add":
        lines[at] = lines[at].replace("{", f'{{ {edit["name"]} = {edit["value"]} ', 1)
    elif edit["kind"] == "replace":
        lines[at] = lines[at].replace(edit["name"], edit["value"])
    else:
        for i in [at] if edit["line"] else range(1, len(lines)):
            row = lines[i].split()
            row[edit["column"] - 1] = repr(float(row[edit["column"] - 1]) * float(edit["value"]))
            lines[i] = " ".join(row)
    write({edit["file"]: "\n".join(lines) + "\n"})


class Report(Case):
    def each_action_works(self, path, options="", least=1):
        command = f"predict deck {path} {options}"
        actions = [action for action in self.record(command)["actions"] if not action["command"]]
        self.assertGreaterEqual(len(actions), least, path)
        shutil.copytree(path, "kept")
        for action in actions:
            with self.subTest(action["text"]):
                self.assertIn(action["text"], self.says(command))
                for edit in action["edits"]:
                    carry_out(edit)
                after = self.record(command)
                self.assertNotEqual(after["verdict"], "unstable")
                self.assertFalse(set(action["settles"]) & set((after["doubts"] or "").split()))
                self.close(after["dt"], action["dt"])
                self.assertLessEqual(after["dt"], 0.805 * after["dt_critical"])
            shutil.copytree("kept", path, dirs_exist_ok=True)
        shutil.rmtree("kept")

    def test_actions_for_ib2d(self):
        write({"examples/ib2d-flag/IBM_Driver.m": DRIVER, "start/IBM_Driver.m": DRIVER})
        self.each_action_works("examples/ib2d-flag", least=3)
        band("m", folder="start", dump=200, dt=4e-3)
        self.each_action_works("start", least=2)
        band(flags="target_pts", folder="outliers", dt=2e-3,
             target=[(i, {7: 1e7, 30: 8e6}.get(i, 1e3)) for i in range(48)])
        self.each_action_works("outliers", least=2)
        band("py", "poroelastic", folder="slip", dt=0.01, poroelastic=[(i, 5e3) for i in range(48)])
        self.each_action_works("slip", least=2)
        band("m", folder="diffusion", more=block("Concentration_Info", concentration=1, kDiff=2, advection=0))
        self.each_action_works("diffusion")
        band(folder="fast", dt=0.02)
        self.each_action_works("fast", "--speed 30")

    def test_actions_for_ibamr(self):
        for name, how in {
            "stiff": dict(integrator="dt_max = 0.01"),
            "masses": dict(method="PenaltyIBMethod { }", mass=[(3, 1e-2, 10), (7, 1e-5, 10)]),
            "late": dict(integrator='dt_max = 2e-3 time_stepping_type = "FORWARD_EULER"'),
            "tense": dict(vertex=ring(rx=0.4, ry=0.05), spring=loop(48, 1e4, 0), target=[], fluid="cfl = 0.1"),
            "traction": dict(vertex=[(0.3 + i / 64, 1 / 64) for i in range(20)], periodic="1, 0",
                             more='VelocityBcCoefs_0 { acoef_function_2 = "0" bcoef_function_2 = "1" }'
                                  'VelocityBcCoefs_1 { acoef_function_2 = "0" bcoef_function_2 = "1" }'),
        }.items():
            os.mkdir(name)
            os.chdir(name)
            ibamr(**how)
            os.chdir("..")
            self.each_action_works(name)

    def test_actions_for_finite_elements(self):
        self.need("ncgen")
        self.each_action_works("examples/ibamr-plate", least=2)

    def test_where_ibamr_cuts_its_step_the_report_leads_with_dt_max(self):
        ibamr(integrator="dt_max = 0.01 error_on_dt_change = FALSE")
        self.assertRegex(self.says("predict deck . --speed 200"), r"cfl.*cost.* 1\. Set dt_max = ")

    def test_a_sound_deck_gets_a_short_report_and_the_rest_on_request(self):
        ibamr()
        report = self.call("predict .").stdout
        self.assertEqual(report, self.call("predict deck .").stdout)
        self.assertLessEqual(len([line for line in report.splitlines() if line]), 7)
        self.assertNotIn("residual", report)
        self.assertIn("residual", self.says("predict . --verbose"))

    def on_terminal(self, columns, **environment):
        ours, theirs = pty.openpty()
        termios.tcsetwinsize(theirs, (24, columns))
        plain = {key: value for key, value in os.environ.items() if key not in ["NO_COLOR", "COLUMNS"]}
        subprocess.run(words("predict examples/ib2d-flag"), stdout=theirs,
                       env={**plain, "TERM": "xterm", **environment},
                       check=True)
        os.close(theirs)
        with os.fdopen(ours, "rb", buffering=0) as terminal:
            return terminal.read(65536).decode()

    def test_it_fits_the_terminal_and_is_coloured_only_there(self):
        piped = self.call("predict examples/ib2d-flag").stdout
        self.assertTrue(70 < max(map(len, piped.splitlines())) <= 80 and "\x1b" not in piped)
        self.assertRegex(self.on_terminal(100), "^\x1b\\[[0-9;]+mUNSTABLE")
        narrow = self.on_terminal(50, NO_COLOR="1")
        self.assertTrue(max(map(len, narrow.splitlines())) <= 50 and "\x1b" not in narrow)
        self.assertEqual(narrow.split(), piped.split())

    def test_the_command_that_it_offers_can_be_pasted(self):
        band(folder="it's a $deck")
        offered = self.call("predict deck", "it's a $deck").stdout.splitlines()[-1]
        self.assertIn("Suggested step", self.shell(offered))

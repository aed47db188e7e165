"""The package for MATLAB and Octave, run in Octave. IBSTAB_MATLAB names an installed copy."""
import os
import shutil
import subprocess
from pathlib import Path

from decks import loop, ring
from harness import PROGRAMS, ROOT, Case, counted, write

RING = """a = 2 * pi * (0:47).' / 48; X = 0.5 + [0.2 * cos(a), 0.15 * sin(a)];
          pull = @(X) 50 * (circshift(X, 1) - 2 * X + circshift(X, -1)); """


class Matlab(Case):
    def setUp(self):
        super().setUp()
        self.need("octave")
        self.package = os.environ.get("IBSTAB_MATLAB")
        if not self.package:
            self.package = shutil.copytree(ROOT / "matlab", "a 'prefix'/share/ibstab/matlab")
            os.symlink(PROGRAMS, "a 'prefix'/bin")

    def octave(self, script, path="/usr/bin:/bin", **environment):
        """Our programs are not in its PATH."""
        done = subprocess.run([shutil.which("octave"), "--no-gui", "--norc", "--quiet",
                               "--path", os.path.abspath(self.package),
                               "--eval", script], capture_output=True, text=True, timeout=240,
                              env={**os.environ, "PATH": path, **environment})
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_reports_are_those_of_the_programs(self):
        name = "it's \"a\" $(deck)"
        shutil.copytree("examples/ib2d-band", name)
        self.assertEqual(self.octave("ibstab.deck(getenv('NAME'), 'dt', 0.02)", NAME=name),
                         self.call("predict deck --dt 0.02", name).stdout)
        printed = self.octave("""r = ibstab.deck('examples/ib2d-flag', 'scale', struct('spring', 0.5));
            s = ibstab.rehearse('examples/ib2d-band', 'end_time', 0.05, 'run_code', true);
            fprintf('%.17g\\n', r.dt_critical, s.dt_suggested, ibstab.sheet(32, 'points_per_cell', 2, 'tether', 8e4));
            disp(r.actions(1).text)""").splitlines()
        self.close(printed[0], self.number("predict deck examples/ib2d-flag --scale spring=0.5"))
        self.close(printed[1],
                   self.number("solve rehearse deck examples/ib2d-band --end-time 0.05", column="dt_suggested"))
        self.close(printed[2], (32 / 3 / 32 / 8e4) ** 0.5)
        self.assertIn("Repair IB2d", printed[3])

    def test_a_force_and_its_jacobian_equal_springs(self):
        write({"s.vertex": counted(ring()), "s.spring": counted(loop(48, 50, 0))})
        wanted = self.number("predict deck s.vertex --mesh-width 1/32 --periods 32 --scheme first-order --mu 0.1")
        printed = self.octave(RING + """
            how = {'mesh_width', 1/32, 'periods', 32, 'scheme', 'first-order', 'viscosity', 0.1};
            r = ibstab.critical_step(X, pull, how{:});
            s = ibstab.critical_step(X, sparse(kron(eye(2), pull(eye(48)))), how{:});
            assert(size(r.mode), [48, 2]); assert(isempty(r.doubts)); fprintf('%.17g\\n', r.dt, s.dt)""").split()
        self.close(printed[0], wanted, 1e-6)
        self.close(printed[1], wanted, 1e-6)

    def test_a_kink_gets_the_step_of_its_stiffer_side(self):
        printed = self.octave(RING + """r = ibstab.critical_step(X, @(Y) -100 * max(Y - X, 0), 'mesh_width', 1/32);
            s = ibstab.critical_step(X, @(Y) -100 * (Y - X), 'mesh_width', 1/32);
            fprintf('%.17g %.17g %s', r.dt / s.dt, r.error, r.doubts)""").split()
        self.assertTrue(0.7 < float(printed[0]) < 1.001 and float(printed[1]) > 0.1 and printed[2] == "kink", printed)

    def test_errors_are_matlab_errors_and_functions_have_help(self):
        for call, expected in [("deck('nowhere')", "nowhere"), ("deck('.', 'dtt', 1)", "--dt"),
                               ("sheet(8, 'tether')", "pairs"),
                               ("critical_step(X, @(X) X(1, :), 'mesh_width', 1)", "48 x 2"),
                               ("critical_step(rand(10001, 2), pull, 'mesh_width', 1)", "at most 10000")]:
            printed = self.octave(RING + f"try, ibstab.{call}; catch e, disp([e.identifier, ' ', e.message]); end")
            self.assertRegex(printed, "^ibstab:invalid .*" + expected)
        for path in Path(self.package).glob("+ibstab/*.m"):
            self.assertTrue(path.read_text().splitlines()[1].startswith("%IBSTAB." + path.stem.upper()))

    def test_the_hosts_library_path_does_not_reach_the_programs(self):
        write({"broken/libgsl.so.27": "", "broken/libfftw3.so.3": ""})
        self.assertIn("STABLE",
                      self.octave("setenv('LD_LIBRARY_PATH', [pwd, '/broken']); ibstab.sheet(8, 'tether', 1)"))

    def test_windows_goes_through_wsl(self):
        write({"shim/ispc.m": "function yes = ispc()\nyes = true;\n",
               "shim/wsl": '#!/bin/sh\ntest "$1" = -e && cp "$3" script && shift && exec "$@"\n'})
        os.chmod("shim/wsl", 0o755)
        printed = self.octave(r"""warning off; addpath shim; ibstab.deck('examples\ib2d-band');
                                  try, ibstab.deck('C:\My Runs\band'); end""",
                              path=os.path.abspath("shim") + ":/usr/bin:/bin")
        self.assertIn("Critical time step", printed)
        self.assertIn("'/mnt/c/My Runs/band'", Path("script").read_text())

    def test_the_example_blows_up_just_above_its_step(self):
        self.assertRegex(self.octave("cd examples; rubber_band"), r"0.95 .* stays calm.\n.*1.05 .* blows up")

"""Stated limits, failing writes and odd names."""
import json
import os
import resource
import shutil
import signal
import subprocess
from pathlib import Path

from harness import PROGRAMS, SANITIZED, Case, cap, edit, table, words, write


def frugal():
    """The sanitizers reserve terabytes of addresses, so under them only time is capped."""
    cap(resource.RLIMIT_CPU, 5)()
    if not SANITIZED:
        cap(resource.RLIMIT_AS, 400 << 20)()


class Limits(Case):
    def test_options_beyond_a_limit(self):
        for command, expected in [
            ("predict target -N 65537 -K 1", "65536"), ("predict target -N 8 -P 257 -K 1", "256"),
            ("predict target -N 8 -K 1:1e12", "1000000"), ("predict target -N 8:2000 -K 1:2000", "1000000"),
            ("predict C target -N 4096", "2048"), ("solve bisect target -N 16384 -K 1", "GB"),
            ("solve run target -N 64 -P 256 -K 1 --dt 1", "-P"),
            ("predict deck examples/ibamr-sphere/sphere.vertex --mesh-width 1e-5", "GB"),
            ("predict deck examples/ibamr-sphere/sphere.vertex --mesh-width 1e-8", "65536"),
        ]:
            with self.subTest(command):
                self.refuses(command, expected, preexec_fn=frugal)

    def test_input_files_beyond_a_limit(self):
        write({f"examples/ibamr-sphere/i{n}": f'#include "i{n + 1}"' for n in range(20)})
        write({"examples/ibamr-sphere/empty": ""})
        for name, old, new, expected in [
            ("ib2d-band/input2d", "rho = 1", "rho = " + "(" * 99999 + "1", "64 deep"),
            ("ib2d-band/input2d", "Nx = 64", "Nx = 1e6", "65536"),
            ("ib2d-band/input2d", "rho = 1", "%" * (1 << 20), "1048576"),
            ("ibamr-sphere/input3d", "N = 32", "N = " + "(" * 99999, "64 deep"),
            ("ibamr-sphere/input3d", "N = 32", "N = " + "- " * 99999, "64 deep"),
            ("ibamr-sphere/input3d", "N = 32", "b {" * 99999, "64 deep"),
            ("ibamr-sphere/input3d", "N = 32", "a = 1 " * 99999, "20000"),
            ("ibamr-sphere/input3d", "N = 32", 's = "x"' + " s = s + s" * 99, "1048576"),
            ("ibamr-sphere/input3d", "N = 32", '#include "i0"', "depth of 16"),
            ("ibamr-sphere/input3d", "N = 32", '#include "empty"\n' * 999, "256 files"),
            ("ibamr-sphere/input3d", "LEVELS = 3", "LEVELS = 17", "to 16"),
            ("ibamr-sphere/input3d", '"sphere"', '"sphere", ' * 1024 + '"sphere"', "1024 structures"),
        ]:
            with self.subTest(expected):
                path = Path("examples", name)
                original = path.read_text()
                edit(path, old, new)
                self.refuses(f"predict deck {path}", expected, preexec_fn=frugal)
                path.write_text(original)

    def test_structure_files_that_are_too_large_or_no_files(self):
        path = "examples/ib2d-band/band.vertex"
        os.truncate(path, (1 << 30) + 1)
        self.refuses("predict deck examples/ib2d-band", "1073741824", preexec_fn=frugal)
        os.remove(path)
        os.mkfifo(path)
        self.refuses("predict deck examples/ib2d-band", "not a regular file", preexec_fn=frugal)

    def test_a_failed_write_is_an_error_and_leaves_the_old_file(self):
        with open("/dev/full", "w") as full:
            self.refuses("predict target -N 8 -K 1", "No space", status=3, stdout=full)
        write({"out/mode.vtk": "old"})
        self.refuses("predict deck examples/ib2d-band --mode out/mode.vtk", "out/mode.vtk", status=3,
                     preexec_fn=cap(resource.RLIMIT_FSIZE, 1000))
        self.assertEqual([(p.name, p.read_text()) for p in Path("out").iterdir()], [("mode.vtk", "old")])

    def test_a_closed_pipe_ends_a_sweep_quietly(self):
        with subprocess.Popen(words("predict target -N 8 -K 1:1e6 --format csv"), stdout=subprocess.PIPE, stderr=subprocess.PIPE) as job:
            job.stdout.readline()
            job.stdout.close()
            self.assertEqual((job.stderr.read(), job.wait()), (b"", -signal.SIGPIPE))

    def test_odd_names_stay_text(self):
        name = '=cmd|"a,b"\x1b[31m\n\xe9'
        shutil.copytree("examples/ib2d-flag", name)
        self.assertEqual(json.loads(self.call("predict deck --format json", name).stdout)[0]["path"], name)
        row = table(self.call("predict deck --format csv", name).stdout)[0]
        self.assertEqual(row["path"], "'" + '=cmd|"a,b"\\x1b[31m\\x0a\xe9')
        done = self.call("predict deck", name)
        self.assertNotIn("\x1b", done.stdout + done.stderr)

    def test_a_decimal_comma_locale_changes_nothing(self):
        command = "predict deck examples/ib2d-band --dt 0.0015 --format csv"
        environment = {**os.environ, "LC_ALL": "", "LC_NUMERIC": "comma", "LOCPATH": str(PROGRAMS / "tests")}
        self.need("localedef")
        self.assertEqual(subprocess.run(["locale", "decimal_point"], env=environment, capture_output=True).stdout, b",\n")
        self.assertEqual(self.call(command, env=environment).stdout, self.call(command).stdout)

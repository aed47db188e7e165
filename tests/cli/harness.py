"""Runs the programs as a user would, each test in a fresh folder that holds the examples."""
import csv
import importlib.util
import io
import json
import os
import resource
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ.get("IBSTAB_PROGRAMS", ROOT / "build"))
SANITIZED = os.environ.get("IBSTAB_SANITIZE", "none") != "none"
os.environ["PATH"] = f"{PROGRAMS}:{os.environ['PATH']}"


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def words(command, more=()):
    name, *rest = command.split()
    return [f"ibstab-{name}", *rest, *more]


def cap(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def edit(path, old, new):
    text = Path(path).read_text()
    assert old in text, f"{path} lacks {old!r}"
    Path(path).write_text(text.replace(old, new, 1))


def counted(rows):
    return f"{len(rows)}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.mkdtemp(prefix="ibstab-")
        self.addCleanup(shutil.rmtree, folder)
        os.chdir(folder)
        shutil.copytree(ROOT / "examples", "examples")

    def call(self, command, *more, status=0, **how):
        how.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(words(command, more), stderr=subprocess.PIPE, text=True, timeout=240, **how)
        self.assertEqual(done.returncode, status, f"{command}: {done.stderr}")
        return done

    def says(self, command, *more, **how):
        """A report as one line, since it is wrapped to the terminal."""
        return " ".join(self.call(command, *more, **how).stdout.split())

    def record(self, command, *more, **how):
        return json.loads(self.call(command, "--format", "json", *more, **how).stdout)[0]

    def rows(self, command, *more):
        return table(self.call(command, *more, "--format", "csv").stdout)

    def number(self, command, *more, column="dt_critical"):
        return float(self.rows(command, *more)[-1][column])

    def refuses(self, command, *expected, status=2, **how):
        done = self.call(command, status=status, **how)
        self.assertFalse(done.stdout, command)
        self.assertEqual(done.stderr.count("\n"), 1, done.stderr)
        for text in expected:
            self.assertIn(text, done.stderr)

    def close(self, got, wanted, relative=1e-7):
        self.assertAlmostEqual(float(got), wanted, delta=relative * abs(wanted))

    def shell(self, script):
        done = subprocess.run(["bash", "-eo", "pipefail", "-c", script], capture_output=True, text=True, timeout=240)
        self.assertEqual(done.returncode, 0, f"{script}\n{done.stderr}")
        return done.stdout

    def need_numpy(self):
        if not importlib.util.find_spec("numpy") and "IBSTAB_TEST_ALL" not in os.environ:
            self.skipTest("numpy is not installed")

    def need_library(self, name):
        if subprocess.run(["pkg-config", "--exists", name]).returncode and "IBSTAB_TEST_ALL" not in os.environ:
            self.skipTest(f"{name} is not installed")

    def need(self, program):
        """CI sets IBSTAB_TEST_ALL, under which nothing may be skipped for want of a program."""
        if not shutil.which(program) and "IBSTAB_TEST_ALL" not in os.environ:
            self.skipTest(f"{program} is not installed")

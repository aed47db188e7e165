"""What is committed is up to date, and the folders keep their order."""
import os
import re
import shutil
from pathlib import Path

from harness import ROOT, Case, table

TABLES = re.findall(r"^\| `(\S+)\.csv` \| (quick|slow) \| `ibstab-(.*?)` \|", (ROOT / "tables/README.md").read_text(), re.M)

# A few rows of each slow table, which are quick to measure again.
SAMPLES = {"target-h": "-N 8 --physics linear", "target-p": "-P 1 --physics linear", "membrane-h": "-N 8"}
ROUND_OFF = ["relative_error", "steps", "error"]


def committed(name):
    return table((ROOT / f"tables/{name}.csv").read_text())


class Tree(Case):
    def same_row(self, fresh, old, relative):
        self.assertEqual(list(fresh), list(old))
        for column in set(fresh) - set(ROUND_OFF):
            if fresh[column] != old[column]:
                self.assertAlmostEqual(float(fresh[column]), float(old[column]),
                                       delta=relative * abs(float(old[column])) + 1e-15, msg=column)

    def test_quick_tables(self):
        made = {word for name, _, command in TABLES for word in [f"{name}.csv", *command.split()]}
        self.assertLessEqual({path.name for path in (ROOT / "tables").glob("*.csv")}, made)
        os.mkdir("tables")
        os.chdir("tables")
        for name, _, command in [entry for entry in TABLES if entry[1] == "quick"]:
            with self.subTest(name):
                fresh = table(self.call(command).stdout)
                self.assertEqual(len(fresh), len(committed(name)))
                for pair in zip(fresh, committed(name)):
                    self.same_row(*pair, 1e-8)

    def test_samples_of_slow_tables(self):
        for name, options in [*SAMPLES.items(), ("poiseuille", "-N 16")]:
            for fresh in self.rows(f"solve table {name} {options}"):
                key = [column for column in ["N", "P", "physics"] if column in fresh]
                old = next(row for row in committed(name) if all(row[c] == fresh[c] for c in key))
                self.same_row(fresh, old, 2 * float(fresh.get("tolerance", 1e-8)))

    def test_every_figure_is_drawn(self):
        self.need("gnuplot")
        shutil.copytree(ROOT / "tables", "tables", ignore=shutil.ignore_patterns("*.png"))
        self.assertEqual(self.shell("tables/make figures 2>&1"), "")
        self.assertEqual({p.name for p in Path("tables").glob("*.png")}, {p.name for p in (ROOT / "tables").glob("*.png")})

    def test_examples(self):
        self.need("ncgen")
        os.mkdir("fresh")
        self.assertEqual(self.shell("examples/generate fresh; diff -r -x generate -x '*.[cm]' -x '*.py' examples fresh"), "")

    def test_each_folder_includes_only_what_the_architecture_allows(self):
        rows = re.findall(r"^\| `(\w+)` \|.*\| ([\w, ]*) \|$", (ROOT / "docs/architecture.md").read_text(), re.M)
        self.assertEqual({folder for folder, _ in rows}, {p.name for p in (ROOT / "src").iterdir() if p.is_dir()})
        below = set()
        for folder, uses in rows:
            allowed = set(re.findall(r"\w+", uses)) - {"nothing"}
            self.assertLessEqual(allowed, below)
            text = "".join(path.read_text() for path in (ROOT / "src" / folder).rglob("*.[ch]"))
            self.assertLessEqual(set(re.findall(r'#include "(\w+)/', text)) - {folder}, allowed, folder)
            below.add(folder)

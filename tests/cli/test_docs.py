"""Runs every command that the documents show.

An `sh` block must succeed, and a `console` block must show what its commands print. A man page's blocks
under EXAMPLES count as `sh`. Blocks marked `shell` build or install, which .ci/run tries.
"""
import os
import re
import shutil
from pathlib import Path

from harness import ROOT, Case, table, write

RUN = '#!/bin/sh\nprogram=ibstab-$1; shift; exec "$program" "$@"\n'
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]

# The programs that a script needs if it has these words.
OPTIONAL = {"gnuplot": "gnuplot", ".png": "gnuplot", "octave": "octave", "parallel": "parallel"}


def blocks(path, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", (ROOT / path).read_text(), re.S | re.M)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w-]", "", title.replace(" ", "-")).lower() for title in titles]


class Docs(Case):
    def setUp(self):
        super().setUp()
        write({"run": RUN})
        os.chmod("run", 0o755)
        shutil.copytree(ROOT / "matlab", "matlab")

    def try_script(self, script, shown=None):
        with self.subTest(script):
            for word, program in OPTIONAL.items():
                if word in script:
                    self.need(program)
            if "--run-code" in script:
                self.need_numpy()
            if "ibamr-plate" in script:
                self.need_library("netcdf")
            if shown is None:
                self.shell(script)
            elif "octave" in script:  # which has remarks of its own on standard error
                self.assertEqual(self.shell(script), shown)
            else:
                self.assertEqual(self.shell(f"({script}) 2>&1 || true"), shown)

    def test_markdown(self):
        kinds = set()
        for page in PAGES:
            self.setUp()
            for kind, block in re.findall(r"^```(sh|console)\n(.*?)^```", page.read_text(), re.S | re.M):
                kinds.add(kind)
                if kind == "sh":
                    self.try_script(block)
                for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                    self.try_script(command, shown)
        self.assertEqual(kinds, {"sh", "console"})

    def test_links(self):
        for page in [*PAGES, ROOT / "tables/README.md"]:
            for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page}: {path}")
                if anchor:
                    self.assertIn(anchor, anchors(target), page)

    def test_man_pages(self):
        for page in (ROOT / "man").glob("*.1.scd"):
            scripts = re.findall(r"^```\n(.*?)^```", page.read_text().split("# EXAMPLES")[1], re.S | re.M)
            self.assertTrue(scripts)
            for script in scripts:
                self.try_script(script.replace("\\\\", "\\"))

    def test_each_commands_help_has_a_working_example_and_is_in_the_man_page(self):
        for program in ["predict", "solve"]:
            manual = (ROOT / f"man/ibstab-{program}.1.scd").read_text().replace("\\", "")
            listing = self.call(f"{program} --help").stdout.split("Commands:\n")[1].split("\n\n")[0]
            for command in [line[:25].strip() for line in listing.splitlines()]:
                text = self.call(f"{program} {command} --help").stdout
                self.try_script(text.split("Example:\n")[1])
                for name in [command.split()[-1], *re.findall(r"^  (-\S+)", text, re.M)]:
                    self.assertRegex(manual, rf"\*(\w+ )?{name}\*")

    def test_the_library_page_has_every_function(self):
        headers = "".join(path.read_text() for path in (ROOT / "include/ibstab").iterdir())
        for name in re.findall(r"(ibstab_\w+)\(", headers):
            self.assertIn(name + "(", (ROOT / "man/ibstab.3.scd").read_text())

    def test_the_job_script_stops_before_an_unstable_run(self):
        script = next(s for s in blocks("docs/workflows.md", "sh") if "--check" in s)
        self.assertIn("starting", self.shell(script))
        self.assertEqual(self.shell(f"({script.replace('ib2d-band', 'ib2d-flag')}) | grep -c starting || true"), "0\n")

    def test_the_parallel_sweep_resumes_after_an_interruption(self):
        self.need("parallel")
        script = next(s for s in blocks("docs/workflows.md", "sh") if "parallel" in s)
        write({"shim/ibstab-solve": '#!/bin/bash\necho >>calls\n[[ $* == *"-N 12 "* && ! -e mended ]] && kill -INT $$\n'
                                    'PATH=${PATH#*:} exec ibstab-solve "$@"\n'})
        os.chmod("shim/ibstab-solve", 0o755)
        self.shell(f"PATH=$PWD/shim:$PATH; ({script}) || true")
        first = Path("calls").read_text().count("\n")
        self.shell(f"PATH=$PWD/shim:$PATH; touch mended; {script}")
        rows = table(Path("sweep.csv").read_text())
        self.assertEqual((first, len({(r["N"], r["P"]) for r in rows}), len(rows)), (6, 6, 6))
        self.assertEqual(Path("calls").read_text().count("\n"), first + 2)

"""Runs every command that the documents show.

An `sh` block must succeed. In a `console` block, the output must match too. A man page's blocks
under EXAMPLES count as `sh`. Blocks marked `shell` build or install, which .ci/run tries.
"""
import os
import re
from pathlib import Path

from harness import ROOT, Case, table, write

RUN = '#!/bin/sh\nprogram=ibstab-$1; shift; exec "$program" "$@"\n'
OPTIONAL = ["gnuplot", "octave", "parallel"]


def blocks(path, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", (ROOT / path).read_text(), re.S | re.M)


def steady(text):
    """A residual is round-off."""
    return re.sub(r"residual \S+", "", text)


class Docs(Case):
    def setUp(self):
        super().setUp()
        write({"run": RUN})
        os.chmod("run", 0o755)

    def try_script(self, script, shown=None):
        with self.subTest(script):
            for program in OPTIONAL:
                if program in script:
                    self.need(program)
            printed = self.shell(script)
            if shown is not None:
                self.assertEqual(steady(printed), steady(shown))

    def test_markdown(self):
        pages = ["README.md", *(ROOT / "docs").glob("*.md")]
        scripts = [script for page in pages for script in blocks(page, "sh")]
        transcripts = [transcript for page in pages for transcript in blocks(page, "console")]
        self.assertTrue(scripts and transcripts)
        for script in scripts:
            self.try_script(script)
        for transcript in transcripts:
            for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", transcript, re.M):
                self.try_script(command, shown)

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

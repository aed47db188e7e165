"""What to change, what if, and the pictures."""
import os
import shutil
from pathlib import Path
from xml.etree import ElementTree

from decks import band, ibamr, loop
from harness import PROGRAMS, Case, counted, edit, write

STIFFNESS_COLUMN = {"spring": 2, "target": 1, "beam": 3}


def soften(path, kind, factor, lines=None):
    rows = [line.split() for line in Path(path).read_text().splitlines()[1:]]
    for number, row in enumerate(rows, 2):
        if lines is None or number in lines:
            row[STIFFNESS_COLUMN[kind]] = float(row[STIFFNESS_COLUMN[kind]]) * factor
    write({path: counted(rows)})


class Remedy(Case):
    def apply(self, command, kind, lines=None):
        """The remedy makes the files stable, and a tenth less of it does not."""
        row = self.rows(command)[0]
        self.assertEqual((row["verdict"], row["remedy_element"]), ("unstable", kind))
        self.assertEqual(sorted(int(place.split(":")[1]) for place in row["remedy_lines"].split()), lines or [])
        soften(row["limiting_file"], kind, float(row["remedy_factor"]), lines)
        self.assertEqual(self.rows(command)[0]["stable"], "1")
        soften(row["limiting_file"], kind, 1.1, lines)
        self.assertEqual(self.rows(command)[0]["stable"], "0")
        soften(row["limiting_file"], kind, 0, lines)
        if row["dt_next"]:
            self.close(row["dt_next"], self.number(command), 5e-3)
        return row

    def test_one_kind(self):
        self.assertEqual(self.apply("predict deck examples/ib2d-flag", "spring")["next_limited_by"], "beam")
        self.assertEqual(self.apply("predict deck examples/ib2d-band --dt 0.02", "spring")["dt_next"], "")

    def test_with_damping_and_with_slip(self):
        self.assertEqual(self.apply("predict deck examples/ibamr-sphere --dt 0.03", "target")["next_limited_by"],
                         "damping")
        band("m", "poroelastic", poroelastic=[(i, 5e3) for i in range(1, 49)])
        self.apply("predict deck d --dt 0.01", "spring")

    def test_a_few_outliers(self):
        band(flags="target_pts", target=[(i, {7: 1e7, 30: 8e6}.get(i, 1e3)) for i in range(48)])
        self.apply("predict deck d --dt 2e-3", "target", [9, 32])

    def test_no_one_kind(self):
        band(flags="target_pts", target=[(i, 1e4) for i in range(48)])
        row = self.record("predict deck d --dt 0.05")
        self.assertEqual(row["remedy_element"], "none")
        factor = 0.999 * row["stiffness_scale_max"]
        self.call(f"predict deck d --dt 0.05 --check --scale spring={factor} --scale target={factor}")

    def test_scale_equals_editing_the_files(self):
        rows = self.rows("predict deck examples/ib2d-flag --scale spring=0.5,2 --scale beam=1:x2:2")
        self.assertEqual([(row["scale_spring"], row["scale_beam"]) for row in rows],
                         [("0.5", "1"), ("0.5", "2"), ("2", "1"), ("2", "2")])
        soften("examples/ib2d-flag/flag.spring", "spring", 0.5)
        soften("examples/ib2d-flag/flag.nonInv_beam", "beam", 2)
        self.close(rows[1]["dt_critical"], self.number("predict deck examples/ib2d-flag"))
        band()
        self.close(self.number("solve bisect deck d --scale spring=4 --tolerance 1e-3", column="dt_measured"),
                   self.number("predict deck d") / 2, 1e-3)
        self.refuses("predict deck d --scale target=2", "has no target", "spring")
        self.refuses("predict deck d --scale sprng=2", "spring")
        self.refuses("predict deck d --scale 2", "KIND=FACTOR")

    def test_a_mesh_width_equals_editing_the_grid(self):
        band()
        band(folder="fine", cells=64)
        self.assertEqual(self.number("predict deck d --mesh-width 0.015625"), self.number("predict deck fine"))
        self.assertIn("leaks", self.call("predict deck d --mesh-width 0.015625").stderr)
        self.assertEqual(self.call("predict deck d --mesh-width 0.0625").stderr, "")
        self.assertIn("nearest", self.call("predict deck d --mesh-width 0.06").stderr)
        ibamr(periodic="0, 0")
        finer = self.number("predict deck . --mesh-width 0.015625 --grid collocated")
        edit("input2d", "31, 31", "63, 63")
        self.close(finer, self.number("predict deck . --grid collocated"))

    def test_a_weight_multiplies_bare_forces(self):
        ibamr(spring=loop(20, 300, 0))
        weighted = self.number("predict deck s.vertex --mesh-width 0.03 --weight 0.25")
        self.close(weighted, 2 * self.number("predict deck s.vertex --mesh-width 0.03"))
        self.refuses("predict deck . --weight 2", "bare")
        write({"other/input": "cells: 32\n"})
        self.refuses("predict deck other", "bare files")

    def test_pictures_keep_names_as_text(self):
        self.need("gnuplot")
        name = "a'`touch x`\"@b_1^2 <&\n"
        shutil.copytree("examples/ib2d-band", name)
        for command in ["predict deck --mode", "solve rehearse deck --end-time 0.05 --history"]:
            self.call(command, "p.svg", name)
            self.assertIn(name[:-1] + "\\x0a", "".join(ElementTree.parse("p.svg").getroot().itertext()))
            self.call(command, "p.png", name)
            self.assertEqual(Path("p.png").read_bytes()[:4], b"\x89PNG")
        self.call("predict deck examples/ib2d-band --mode", "it''s.svg")
        shutil.copytree("examples/ib2d-band", "a''b")
        self.call("predict deck --mode p.svg", "a''b")
        self.assertIn("a''b", "".join(ElementTree.parse("p.svg").getroot().itertext()))
        self.refuses("predict deck examples/ib2d-band --mode q.png", "install gnuplot", status=3,
                     env={**os.environ, "PATH": str(PROGRAMS)})

    def test_a_picture_of_many_points_is_small(self):
        self.need("gnuplot")
        ibamr(vertex=[(0.3 + i % 316 / 800, 0.3 + i // 316 / 800) for i in range(100000)])
        self.call("predict deck . --tolerance 0.05 --mode p.svg")
        self.assertLess(Path("p.svg").stat().st_size, 3e6)

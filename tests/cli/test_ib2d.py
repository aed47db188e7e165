"""IB2d decks, as people have them and as they break."""
import json
import math
import re
import shutil
from pathlib import Path

from harness import Case, counted, edit, table, write


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines()).encode()


SAVED_AS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Latin-1 comments": lambda text: text.replace("\n", " % \xb5m\n").encode("latin-1"),
    "no last newline": lambda text: text.rstrip().encode(),
    "tabs": each_line(lambda line: "\t" + line.replace(" ", "\t")),
    "blank lines": each_line(lambda line: "\n" + line + "\n  "),
    "semicolons": each_line(lambda line: line + ";" * line[-1:].isdigit()),
}


class Ib2d(Case):
    def fresh(self, example="ib2d-band"):
        shutil.rmtree("d", ignore_errors=True)
        shutil.copytree("examples/" + example, "d")

    def test_ways_of_saving_give_the_same_answer(self):
        for example in ["ib2d-band", "ibamr-sphere"]:
            clean = self.number("predict deck examples/" + example)
            for name, convert in SAVED_AS.items():
                with self.subTest(name, example=example):
                    self.fresh(example)
                    for path in Path("d").iterdir():
                        saved = convert(path.read_text())
                        path.write_bytes(saved.replace(b" % ", b" // ") if path.name == "input3d" else saved)
                    self.assertEqual(self.number("predict deck d"), clean)

    def test_ways_of_writing_give_the_same_answer_and_a_warning(self):
        clean = self.number("predict deck examples/ib2d-band")
        for name, old, new, warning in [
            ("input2d", "rho = 1", "rho = 2^-1 * (4/2)", "arithmetic"),
            ("input2d", "rho = 1", "rho = 1\nrho = 5", "set again"),
            ("input2d", "springs = 1", "springs = 1\nbeams = 2", "only 1"),
            ("input2d", "springs = 1", "springs = 1\nnonInv_beams = 1", "nonInvariant_beams"),
            ("input2d", "supp = 4", "supp = 4\ntarget_pts = 1", "belongs in Lag_Structure_Info"),
            ("band.spring", "160\n", "7\n", "the count is 7"),
            ("band.vertex", "160\n", "170\n", "the count is 170"),
            ("band.spring", "\n80 81", "\n80\n80 81", "second count"),
            ("band.spring", "\n1 2 50000 0", "\n1.0000e+00 2.0000e+00 50000 0 1", ""),
        ]:
            with self.subTest(new):
                self.fresh()
                edit("d/" + name, old, new)
                done = self.call("predict deck d --format csv")
                self.assertEqual(float(table(done.stdout)[0]["dt_critical"]), clean)
                self.assertIn(warning, done.stderr)

    def test_the_older_layout_in_a_path_with_spaces(self):
        shutil.copytree("examples/ib2d-band", "my old deck")
        path = Path("my old deck/input2d")
        path.write_text(re.sub(r'.*[{}]\n|"', "", path.read_text()))
        self.assertEqual(self.number("predict deck", str(path)), self.number("predict deck examples/ib2d-band"))

    def test_broken_decks_name_the_file_the_line_and_the_cause(self):
        for name, old, new, expected in [
            ("band.spring", "\n1 2 ", "\n1 200 ", "band.spring:3: index 200"),
            ("band.spring", "\n1 2 50000 0", "\n1 2 50000", "band.spring:3: this row is short"),
            ("band.spring", "\n1 2 50000 0", "\n1", "band.spring:3: this row is short"),
            ("band.spring", "\n1 2 50000", "\n1 2 NaN", "band.spring:3: 'NaN'"),
            ("band.spring", "\n1 2 ", "\n1.5 2 ", "band.spring:3: 1.5 is not an index"),
            ("band.spring", "\n1 2 ", "\n1 1 ", "band.spring:3: this spring has zero length"),
            ("band.spring", "160\n", "", "band.spring:1: the first line"),
            ("band.vertex", "0.8 0.5", "0,8 0,5", "band.vertex:2: '0,8' has a comma"),
            ("band.vertex", "0.8 0.5", "0.8\0", "band.vertex:2: a NUL"),
            ("input2d", "mu = 0.01", "mu = 0,01", "input2d:2: mu: it has a comma"),
            ("input2d", "rho = 1\n", "", "rho is missing"),
            ("input2d", "supp = 4", "supp = 2", "supp is 2"),
            ("input2d", "springs = 1", "springs = 0", "no elastic force"),
            ("input2d", "springs = 1", "beams = 1", "band.beam is missing"),
        ]:
            with self.subTest(expected):
                self.fresh()
                edit("d/" + name, old, new)
                self.refuses("predict deck d", expected)

    def test_the_index_base_is_detected_said_and_overridden(self):
        self.fresh()
        write({"d/band.spring": counted([(i, i + 1, 5e4, 0) for i in range(5, 9)])})
        self.assertIn("--index-base", self.call("predict deck d").stderr)
        write({"d/main2d.py": "raise SystemExit('never run')"})
        self.assertIn("count from 0", self.says("predict deck d --verbose"))
        from_one = self.number("predict deck d --index-base 1")
        write({"d/band.spring": counted([(i, i + 1, 5e4, 0) for i in range(4, 8)])})
        self.assertEqual(self.number("predict deck d"), from_one)

    def test_point_weights_replace_ds(self):
        self.fresh()
        write({"d/band.vertex": counted([(0.5, 0.5), (0.5, 0.5 + 1 / 16)]), "d/band.target": counted([(1, 1e5)]), "d/main2d.m": ""})
        edit("d/input2d", "springs", "target_pts")
        plain = self.number("predict deck d")
        write({"d/band.geo_connect": "1 2\n2 1\n"})
        self.close(self.number("predict deck d"), plain * math.sqrt((1 / 128) / (1 / 32)))

    def test_the_report_says_what_to_do(self):
        self.fresh("ib2d-flag")
        edit("d/input2d", "springs = 1", "springs = 1\nupdate_target = 1")
        edit("d/flag.target", "\n40 1000000", "\n40 1e9")
        before = sorted(Path("d").iterdir())
        done = self.call("predict deck d --check --mode mode.csv --format json", status=1)
        row = json.loads(done.stdout)[0]
        self.assertEqual([row[k] for k in ["limiting_element", "limiting_file", "limiting_line", "limiting_vertex", "left_out"]],
                         ["target", "d/flag.target", 41, 40, "update_target"])
        self.close(row["stiffness_scale_max"], (row["dt_critical"] / row["dt"]) ** 2)
        self.assertIn("half step", done.stderr)
        mode = table(Path("mode.csv").read_text())
        self.close(math.hypot(float(mode[39]["dx"]), float(mode[39]["dy"])), 1)
        self.assertRegex(self.says("predict deck d"), r"^UNSTABLE.*limit at the start, without .*update_target")
        self.assertEqual(sorted(Path("d").iterdir()), before)

    def test_the_first_step_is_the_solvers_and_warns_when_long(self):
        self.call("solve run deck examples/ib2d-band --noise 0 --steps 1 --vtk run")
        frames = [Path(f"run-points.00000{n}.vtk").read_text().splitlines()[5:165] for n in (0, 1)]
        moved = max(math.dist(map(float, a.split()), map(float, b.split())) for a, b in zip(*frames))
        self.close(self.number("predict deck examples/ib2d-band", column="first_step_cells"), 64 * moved)
        self.assertIn("first_step", self.rows("predict deck examples/ib2d-band --dt 0.02")[0]["doubts"])

    def test_positions_give_a_row_for_each_frame(self):
        self.fresh()
        self.call("solve run deck d --physics full --noise 0 --steps 60 --every 60 --vtk run")
        rows = self.rows("predict deck d --positions run-points.000000.vtk run-points.000060.vtk")
        self.assertEqual(float(rows[0]["dt_critical"]), self.number("predict deck d"))
        points = Path("run-points.000060.vtk").read_text().splitlines()[5:165]
        write({"d/band.vertex": counted([line.split()[:2] for line in points]), "few.vertex": "1\n0 0\n"})
        self.assertEqual(float(rows[1]["dt_critical"]), self.number("predict deck d"))
        self.assertNotEqual(rows[0]["dt_critical"], rows[1]["dt_critical"])
        self.refuses("predict deck d --positions few.vertex", "the deck has 160")

    def test_extreme_stiffness_gets_a_right_answer_or_an_error(self):
        self.fresh()
        springs = Path("d/band.spring").read_text()
        write({"d/band.spring": springs.replace("50000", "5e204")})
        self.close(self.number("predict deck d"), 1e-100 * self.number("predict deck examples/ib2d-band"))
        self.assertNotRegex(self.call("predict deck d").stdout, r"\b(inf|nan)\b")
        write({"d/band.spring": springs.replace("50000", "1e308")})
        self.refuses("predict deck d", "change the units")

    def test_one_bad_deck_does_not_stop_the_others(self):
        done = self.call("predict deck nowhere examples/ib2d-band --format json", status=2)
        self.assertEqual([row["path"] for row in json.loads(done.stdout)], ["examples/ib2d-band"])
        self.assertIn("nowhere", done.stderr)

"""Options, sweeps, formats and exit codes."""
import json
import math

from harness import ROOT, Case

WALL = "predict target -N 32 -P 2 -K 8e4"


class Options(Case):
    def test_the_report_gives_the_answer_first(self):
        lines = self.call(WALL + " --dt 2e-3").stdout.splitlines()
        self.assertRegex(lines[0], "^STABLE: .* 98 % of the limit, which leaves little margin")
        self.assertEqual(lines[1], "Critical time step   2.041241e-3")

    def test_formats_agree_and_read_back_exactly(self):
        exact = math.sqrt(32 / 3 / 32 / 8e4)
        bare = self.call(WALL + " --columns dt_critical --no-header").stdout
        self.close(bare, exact, 1e-14)
        self.assertEqual(json.loads(self.call(WALL + " --format json").stdout)[0]["dt_critical"], float(bare))

    def test_a_sweep_has_a_row_for_each_combination(self):
        rows = self.rows("predict membrane -N 16:x2:64 -K 1:0.5:2 --grid collocated,staggered")
        self.assertEqual(len({(r["N"], r["K"], r["grid"]) for r in rows}), 18)

    def test_check_sets_the_exit_status(self):
        self.call(WALL + " --check --dt 2.041e-3")
        self.call(WALL + " --check --dt 2.042e-3", status=1)
        self.call(WALL + " --dt 2.042e-3")

    def test_the_largest_k_inverts_the_critical_step(self):
        largest = self.number("predict membrane -N 24 --dt 1e-3 --damping 5", column="K_max")
        self.close(self.number(f"predict membrane -N 24 -K {largest} --damping 5"), 1e-3, 1e-9)

    def test_extreme_values_get_a_right_answer_or_an_error(self):
        self.close(self.number("predict target -N 32 -K 1e300"), math.sqrt(1 / 3) * 1e-150)
        self.refuses("predict membrane -N 32 -K 1e300 --rho 1e-300 -L 1e-100")

    def test_bad_input_names_the_option(self):
        for command, expected in [
            ("predict target -N 3 -K 1", "N"), ("predict target -N 32x -K 1", "-N"),
            ("predict target -N 8 -P 0 -K 1", "-P"), ("predict target -N 8 -K -1", "-K"),
            ("predict target -N 8 -K nan", "-K"), ("predict target -N 8 -K 1 --rho 0", "--rho"),
            ("predict target -N 8 -K 1 -L inf", "-L"), ("predict target -N 16:8 -K 1", "-N"),
            ("predict target -N 8", "-K"), ("predict tagret", "target"),
            ("predict target -N 8 -K 1 --kernal ib4", "--kernel"),
            ("predict target -N 8 -K 1 --kernel cosin", "cosine"),
            ("predict target -N 8 -K 1 --columns dt_critcal", "dt_critical"),
            ("predict target -N 8 -K 1 --shift 0,0", "--shift"),
            ("predict deck examples/ib2d-band --mode m.gif", "--mode"),
            ("predict deck examples/ib2d-band --mesh-width 1", "--mesh-width"),
            ("solve bisect target -N 8 -K 1 --physics ful", "full"), ("solve run target -N 8 -K 1", "--dt"),
        ]:
            with self.subTest(command):
                self.refuses(command, expected)

    def test_completion_offers_commands_and_their_options(self):
        from_line = """source {script}; COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
                       _ibstab; echo "${{COMPREPLY[*]}}" """
        for line, offered in [("ibstab-predict mem", "membrane"), ("ibstab-solve bisect d", "deck"),
                              ("ibstab-predict deck . --mes", "--mesh-width"),
                              ("ibstab-predict target --grid s", "staggered")]:
            script = ROOT / "completion/ibstab.bash"
            self.assertEqual(self.shell(from_line.format(script=script, line=line)).strip(), offered)

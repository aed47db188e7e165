"""Every limit in an IB2d deck's files, and the verdict."""
import math
from pathlib import Path

from decks import band, block, ib2d, loop, ring
from harness import Case, counted, edit, write

POROUS = [(i, 1e-3, {1: -2, 2: -1, 47: 1, 48: 2}.get(i, 0)) for i in range(1, 49)]
FAULTY_DRIVER = "if ctsave == 1\n    xLag_h = xLag;\nend\n"


def patch(strength, cells=32):
    rows = [[strength * (4 < x < 10 and 20 < y < 28) for x in range(cells)] for y in range(cells)]
    return "0\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)


class Verdict(Case):
    def row(self, options=""):
        return self.rows("predict deck d " + options)[0]

    def bisection_agrees(self, term):
        row = self.row()
        self.assertEqual(row["limited_by"], term)
        self.assertLess(float(row["dt_critical"]), 0.9 * float(row["dt_elastic"]))
        self.close(self.number("solve bisect deck d --tolerance 5e-4", column="dt_measured"), float(row["dt_critical"]),
                   1e-3)

    def test_porous_slip_in_both_versions(self):
        band("m", "porous_media", porous=[(i, 0.2, place) for i, _, place in POROUS])
        self.bisection_agrees("slip")
        matlab = self.number("predict deck d")
        band("py", "porous_media", porous=[(i - 1, 0.2, place) for i, _, place in POROUS])
        self.bisection_agrees("slip")
        self.assertGreater(abs(self.number("predict deck d") / matlab - 1), 1e-3)

    def test_poroelastic_slip(self):
        band("m", "poroelastic", poroelastic=[(i, 5e3) for i in range(1, 49)])
        self.bisection_agrees("slip")

    def test_slip_is_a_doubt_unless_the_forces_are_in_balance(self):
        slip = [(i, 5e3) for i in range(48)]
        band("py", "poroelastic", poroelastic=slip)
        self.assertRegex(self.says("predict deck d --dt 1e-6"), r"^DOUBTFUL.*can shrink.*rehearse deck")
        ib2d("py", "target_pts poroelastic", target=[(i, 1e4) for i in range(48)])
        self.assertEqual(self.row("--dt 1e-6")["verdict"], "stable")

    def test_a_deck_that_the_rehearsal_refuses_is_pointed_to_frames(self):
        band("m", "electro_phys")
        self.refuses("solve rehearse deck d", "cannot include electro_phys")
        report = self.says("predict deck d --dt 1e-6")
        self.assertRegex(report, "cannot include electro_phys.*--positions")
        self.assertNotIn("rehearse deck", report)

    def test_a_force_in_a_routine_alone_is_pointed_to_what_can_include_it(self):
        ib2d("m", "user_force_model", vertex=ring())
        self.refuses("predict deck d", "only in user_force_model", "rehearse deck --run-code")
        ib2d("m", "user_force_model boussinesq", vertex=ring())
        self.refuses("solve rehearse deck d --run-code", "cannot include boussinesq")
        self.refuses("predict deck d", "a rehearsal cannot include boussinesq", "ibstab(3)")

    def test_drag_with_and_without_an_elastic_force(self):
        band("m", "brinkman")
        write({"d/s.brinkman": patch(1e5)})
        self.bisection_agrees("drag")
        edit("d/input2d", "springs = 1", "springs = 0")
        self.assertEqual((self.row()["dt_elastic"], self.row()["limited_by"]), ("", "drag"))
        self.close(self.number("predict deck d"), 2 / (0.01 * 1e5), 1e-4)

    def test_diffusion_by_axis_or_not(self):
        for scheme, factor in [(0, 2), (1, 4)]:
            band("m", more=block("Concentration_Info", concentration=1, kDiff=2, advection=scheme))
            self.close(self.number("predict deck d"), 1 / 32**2 / (factor * 2))
        band("py", "concentration")
        write({"d/s.concentration": "4\n0 0\n"})
        self.close(self.number("predict deck d"), 1 / 32**2 / 8)

    def test_broken_rows_of_those_files_are_named(self):
        for flag, name, text, expected in [
            ("porous_media", "porous", counted(POROUS[:2] + [(3, 1, 7)]), "s.porous:4: the stencil"),
            ("poroelastic", "poroelastic", "1\n99 1\n", "s.poroelastic:2: index 99"),
            ("brinkman", "brinkman", patch(1).replace("1 1", "1 x", 1), "s.brinkman:23: 'x'"),
        ]:
            band("m", flag)
            write({"d/s." + name: text})
            self.refuses("predict deck d", expected)

    def test_the_driver_decides_whether_the_start_binds(self):
        band("m", folder="tree/Examples/d", dump=200, dt=4e-3)
        command = "predict deck tree/Examples/d"
        assumed = self.rows(command)[0]
        self.close(assumed["dt_suggested"], 0.8 * float(assumed["dt_start"]))
        self.assertEqual((assumed["verdict"], assumed["doubts"]), ("doubtful", "start"))
        self.call(command + " --check")
        self.call(command + " --check --strict", status=1)
        write({"tree/IBM_Blackbox/IBM_Driver.m": FAULTY_DRIVER})
        self.assertRegex(self.says(command), r"1. Repair IB2d.*IBM_Driver.m:1, change")
        write({"tree/IBM_Blackbox/IBM_Driver.m": FAULTY_DRIVER.replace("ctsave == 1", "cter == 0")})
        self.assertNotIn("half step", self.call(command).stdout)
        self.assertEqual(self.rows(command + " --half-step skipped")[0]["dt_start"], assumed["dt_start"])

    def test_a_speed_adds_the_advective_limit(self):
        band()
        row = self.row("--speed 100")
        self.close(row["dt_suggested"], 0.8 * float(row["dt_advection"]))
        self.close(row["cell_reynolds"], 100 / 32 / 0.01)
        self.assertEqual((row["doubts"], self.row()["verdict"]), ("advection", "stable"))

    def test_code_is_a_doubt_and_no_saving_is_promised(self):
        band(flags="update_springs", dt=1e-5)
        self.assertRegex(self.says("predict deck d"), r"^FINE AT THE START.*rehearse deck d --run-code")
        band(dt=1e-5)
        self.assertNotIn("sav", self.call("predict deck d").stdout)

    def test_a_complex_pair_is_doubted_only_if_it_grows(self):
        for mu, doubts in [(1e-4, "complex"), (10, "")]:
            ib2d("py", "damped_springs", mu=mu, end=100, dt=4e-3, vertex=ring(), d_spring=loop(48, 1e4, 0, 100))
            self.assertEqual(self.row()["doubts"], doubts)
            self.call("solve run deck d --steps 6000 --every 6000 --check", status=int(bool(doubts)))

    def test_a_negative_stiffness_is_unstable_unless_outweighed(self):
        band(flags="target_pts", target=[(0, 1e3), (5, -10)])
        self.assertEqual(self.row()["verdict"], "stable")
        for flags in ["springs target_pts", "target_pts"]:
            ib2d("py", flags, target=[(5, -1e6)])
            self.assertRegex(self.says("predict deck d --check", status=1), r"UNSTABLE.*s.target:2")

    def test_each_version_is_read_as_it_reads(self):
        band("m")
        plain = self.number("predict deck d")
        write({"d/input2d_old": Path("d/input2d").read_text().replace("rho = 1", "rho = 9")})
        edit("d/s.spring", "\n1 2 10000.0 0", "\n1 2 10000.0 0 NaN")
        edit("d/input2d", "dt =", "Restart_Flag = 1\ndt =")
        self.assertEqual((self.number("predict deck d"), self.row()["doubts"]), (plain, "restart"))
        band("py", folder="p")
        edit("p/input2d", "springs", "spring")
        self.close(self.number("predict deck p"), plain)
        edit("p/s.spring", "\n0 1 10000.0 0", "\n0 1 10000.0 0 NaN")
        self.refuses("predict deck p", "s.spring:2", "NaN")

    def test_matlab_sums_repeated_masses_and_python_keeps_the_last(self):
        for version, masses, same in [("m", [(1, 1e5, 1), (1, 1e5, 1)], (1, 2e5, 1)),
                                      ("py", [(1, 9e9, 1), (1, 1e5, 1)], (1, 1e5, 1))]:
            band(version, "mass_pts", folder=version, mass=masses)
            repeated = self.number("predict deck " + version)
            band(version, "mass_pts", folder=version, mass=[same])
            self.close(repeated, self.number("predict deck " + version))

    def test_moving_targets_follow_a_frame(self):
        targets = [(i, 1e5) for i in range(48)]
        moved = ring(rx=0.1, centre=(0.85, 0.5))
        ib2d("py", "target_pts update_target", vertex=ring(rx=0.1, centre=(0.15, 0.5)), target=targets)
        ib2d("py", "target_pts", folder="there", vertex=moved, target=targets)
        write({"later.vertex": counted(moved)})
        row = self.row("--positions later.vertex")
        self.close(row["dt_critical"], self.number("predict deck there"))
        self.assertTrue(row["doubts"] == "code" and math.isclose(float(row["first_step_cells"]), 0))

    def test_compressed_springs_are_doubted_by_their_rest_lengths(self):
        for rest in [0.05, 50]:
            band(spring=loop(48, 1e4, rest), dt=1e-6)
            self.assertIn("negative", self.row()["doubts"])
            self.assertRegex(self.says("predict deck d"), r"rest length.*s.spring|s.spring.*rest length")

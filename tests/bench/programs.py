"""Reports and rehearsals, timed through the programs as ratios within one run."""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from decks import band, ib2d, loop, ring  # noqa: E402
from harness import ROOT, counted, edit, table, words, write  # noqa: E402

missed = []


def run(command):
    return subprocess.run(words(command + " --threads 1"), capture_output=True, text=True, check=True).stdout


def seconds(command):
    start = time.perf_counter()
    run(command)
    return time.perf_counter() - start


def judge(what, ratios, target):
    value = statistics.median(ratios)
    print(f"{what:68} {value:9.3g} (at most {target}){'' if value <= target else '  MISSED'}", flush=True)
    missed.extend([what] * (value > target))


def compare(what, first, second, target, rounds=7):
    judge(what, [seconds(first) / seconds(second) for _ in range(rounds)], target)


def large_band(flags="", **how):
    band("m", flags, cells=256, vertex=ring(640, 0.2, 0.18), spring=loop(640, 1e6, 0, base=1), dt=1e-5, **how)


def reports():
    large_band(folder="plain")
    large_band(folder="start", dump=100)
    large_band("porous_media", folder="porous",
               porous=[(i, 1e-3, {1: -2, 2: -1, 639: 1, 640: 2}.get(i, 0)) for i in range(1, 641)])
    large_band("poroelastic", folder="poroelastic", poroelastic=[(i, 1e5) for i in range(1, 641)])
    large_band("brinkman", folder="drag")
    write({"drag/s.brinkman": "0\n" + ("1e5 " * 20 + "0 " * 236 + "\n") * 256})
    for name in ["start", "porous", "poroelastic", "drag"]:
        compare(f"report with {name} / without", f"predict deck {name}", "predict deck plain", 4)
    write({"bare/s.vertex": counted(ring(640, 0.2, 0.18)), "bare/s.spring": counted(loop(640, 1e3, 0))})
    bare = "predict deck bare/s.vertex --mesh-width 1/256 --periods 256 --mu "
    for mu in [0.001, 0.1, 10]:
        compare(f"report for the first-order scheme / the midpoint: mu = {mu}", f"{bare}{mu} --scheme first-order",
                f"{bare}{mu}", 4)
    for name, step in [("ib2d-flag", 1e-4), ("ib2d-band", 0.02), ("ibamr-sphere", 0.025)]:
        command = f"predict deck {ROOT}/examples/{name} --dt {step} --columns dt_critical"
        compare(f"report with its remedy / without: {name}", command + ",remedy_factor", command, 5)


def rehearsals():
    band("py", folder="relaxing", cells=128, vertex=ring(320), spring=loop(320, 1e5, 0), end=5)
    band("m", folder="skipping", cells=128, vertex=ring(320), spring=loop(320, 1e5, 0, base=1), end=5, dump=100)
    for name, options in [("relaxing", ""), ("skipping", ""),
                          (f"{ROOT}/examples/ib2d-pulse", "--run-code --mesh-width 0.00390625")]:
        rehearse = f"solve rehearse deck {name} {options}"
        row = table(run(rehearse + " --format csv"))[0]
        plain = f"solve run deck {name} {options} --half-step taken --noise 0 --dt {row['dt']}"
        plain += f" --steps {row['steps']} --every 99999"
        compare(f"rehearsal / one plain run at its step: {Path(name).name}", rehearse, plain, 4, rounds=3)


def exchange():
    """A step's cost is the difference between a long and a short run, which leaves out the start."""
    def step(folder):
        command = f"solve run deck {folder} --run-code --noise 0 --every 99999 --steps "
        return seconds(command + "4000") - seconds(command + "0")
    for version, text in [("py", "def update_Springs(dt, t, x, y, table):\n    return table\n"),
                          ("m", "function table = update_Springs(dt, t, x, y, table)\n")]:
        for folder in ["with", "without"]:
            ib2d(version, "springs update_springs", folder=version + folder, cells=128, dt=1e-4, vertex=ring(320),
                 spring=loop(320, 1e5, 0, base=int(version == "m")))
        write({f"{version}with/update_Springs.{version}": text})
        edit(f"{version}without/input2d", "update_springs = 1", "update_springs = 0")
        judge(f"a step on 128^2 with tables exchanged / without: .{version}",
              [step(version + "with") / step(version + "without") for _ in range(5)], 1.2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        reports()
        rehearsals()
        exchange()
    sys.exit(bool(missed))

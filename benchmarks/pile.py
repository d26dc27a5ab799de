"""A 50-point interaction diagram of a round pile, beside concreteproperties' in one run.

    python benchmarks/pile.py

Each time is CPU time, the best of several turns taken in rotation, from a loaded section with no result kept.
The peer has its quickest law, the stress block, and a circle of 32 corners; we have the default parabola.
"""

import time
import timeit
import warnings

import numpy as np

import frpbeam
from frpbeam.mechanics.section.curve import BentSection
from frpbeam.mechanics.section.interaction import nominal_branch

POINTS, TURNS = 50, 7
DIAMETER, RING, BARS, BAR_AREA, FC, MODULUS, STRENGTH = 600, 460, 12, 510, 35, 50e3, 700
PILE = {
    "concrete": {"fc": f"{FC} MPa"},
    "materials": {"gfrp": {"type": "glass", "modulus": f"{MODULUS} MPa", "strength": f"{STRENGTH} MPa"}},
    "section": {"shape": "circle", "diameter": f"{DIAMETER} mm"},
    "bars": [{"material": "gfrp", "count": BARS, "area": f"{BAR_AREA} mm2", "ring_diameter": f"{RING} mm"}],
}


def peers_pile():
    from concreteproperties import stress_strain_profile as profiles
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from concreteproperties.pre import add_bar_circular_array
    from sectionproperties.pre.library import circular_section_by_area

    block = profiles.RectangularStressBlock(FC, 0.85, 0.8, 0.003)
    concrete = Concrete("concrete", 0, profiles.ConcreteLinear(4700 * FC**0.5), "grey", block, 0)
    bars = SteelBar("gfrp", 0, profiles.SteelElasticPlastic(STRENGTH, MODULUS, 0.05), "green")
    circle = circular_section_by_area(np.pi * DIAMETER**2 / 4, 32, concrete)
    return ConcreteSection(add_bar_circular_array(circle, BAR_AREA, bars, BARS, RING / 2))


def nominal_alone(beam):
    section = BentSection.of(beam.concrete, beam.section, beam.layers, "sagging", beam.file.analysis)
    return nominal_branch(section, beam.section.centroid("sagging"), POINTS)


def best_in_rotation(runs):
    timers = [timeit.Timer(run, timer=time.process_time) for run in runs]
    for run in runs:
        run()
    numbers = [max(int(0.1 / timer.timeit(1)), 1) for timer in timers]
    return np.min([[timer.timeit(n) / n for timer, n in zip(timers, numbers)] for _ in range(TURNS)], axis=0)


def main():
    beam, pile = frpbeam.load(PILE), peers_pile()
    runs = {
        "concreteproperties": lambda: pile.moment_interaction_diagram(
            control_points=[], n_points=POINTS, progress_bar=False
        ),
        "interaction, with the design diagram": lambda: frpbeam.interaction(beam, POINTS),
        "the nominal diagram alone": lambda: nominal_alone(beam),
    }
    times = best_in_rotation(runs.values())
    for name, seconds in zip(runs, times):
        print(f"{name:38} {1e3 * seconds:9.3f} ms {times[0] / seconds:7.0f}x")


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore"):
        main()

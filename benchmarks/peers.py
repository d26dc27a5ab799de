"""The reference section in concreteproperties and in structuralcodes. Each gives its highest moment."""

import warnings

import numpy as np

_STRAIN = np.linspace(0, 0.0035, 20)
_STRESS = 4700 * 40**0.5 * _STRAIN * (1 - 4700 * 40**0.5 * _STRAIN / 160)


def concreteproperties_curve():
    from concreteproperties import stress_strain_profile as profiles
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from concreteproperties.pre import add_bar
    from sectionproperties.pre.library import rectangular_section

    with warnings.catch_warnings(action="ignore"):
        law = profiles.ConcreteServiceProfile([-1, *_STRAIN, 0.00351], [0, *_STRESS, _STRESS[-1]], 0.0035)
        concrete = Concrete(
            "concrete", 0, law, "grey", profiles.RectangularStressBlock(40, 0.85, 0.77, 0.0035), 0
        )
        bars = SteelBar(
            "gfrp", 0, profiles.StressStrainProfile([-700 / 45e3, 0, 700 / 45e3], [-700, 0, 700]), "green"
        )
        section = ConcreteSection(add_bar(rectangular_section(300, 200, concrete), 603, bars, 100, 50))
        return max(section.moment_curvature_analysis(kappa_inc=2e-6, progress_bar=False).m_xy)


def structuralcodes_curve():
    from structuralcodes import sections
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.basic import ElasticMaterial, GenericMaterial
    from structuralcodes.materials.constitutive_laws import UserDefined

    law = UserDefined([*-_STRAIN[::-1], 1], [*-_STRESS[::-1], 0], eps_u=(-0.0035, 1))
    geometry = RectangularGeometry(200, 300, GenericMaterial(0, law), concrete=True)
    bars = ElasticMaterial(45e3, 0, ultimate_strain=700 / 45e3)
    section = sections.BeamSection(add_reinforcement(geometry, (0, -100), (4 * 603 / np.pi) ** 0.5, bars))
    return np.abs(
        section.section_calculator.calculate_moment_curvature(num_pre_yield=50, num_post_yield=50).m_y
    ).max()

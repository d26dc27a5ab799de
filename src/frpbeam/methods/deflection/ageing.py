"""Creep and shrinkage by EN 1992-1-1:2004, 3.1.4 and Annex B, at 20 °C.

Times are in days, sizes in mm, strengths in MPa, and the humidity RH in percent.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from frpbeam.methods.section_terms import Namer
from frpbeam.methods.terms import (
    Constant,
    Value,
    array_of,
    given,
    let,
    maximum,
    minimum,
    solved,
    sqrt,
    value_of,
    where,
)
from frpbeam.model.beam import Beam, Concrete
from frpbeam.model.notice import Notice, ResultWithNotices
from frpbeam.model.result import Array, FrozenDict, Result
from frpbeam.model.section import RECTANGLE, TEE
from frpbeam.model.unit_names import YEAR

_E = Constant("e", math.e, "ratio", "Base of natural logarithms")
_F_CM0 = Constant("f_cm0", 10, "stress", "Reference strength")
_MARGIN = 8  # of the mean strength over the characteristic one, Table 3.1


class Cement(NamedTuple):
    """The coefficients of one class of cement: slow (S), normal (N) or rapid (R)."""

    alpha: Value  # Eq. B.9
    alpha_ds1: Value  # Eq. B.11
    alpha_ds2: Value


CEMENTS = {"S": Cement(-1, 3, 0.13), "N": Cement(0, 4, 0.12), "R": Cement(1, 6, 0.11)}


class Climate(NamedTuple):
    """Everything that creep and shrinkage depend on, except the time under load."""

    fck: Value
    RH: Value
    h0: Value  # notional size
    t0: Value  # age at loading
    ts: Value  # age when drying starts
    cement: Cement

    @property
    def fcm(self) -> Value:
        """The concrete's mean compressive strength, fck + 8, in MPa: EN 1992-1-1:2004 Table 3.1."""
        return let("f_cm", self.fck + _MARGIN, "stress", "Mean strength")

    def named(self, name: Namer) -> "Climate":
        """Return a copy of these conditions for creep and shrinkage, with each value passed through `name`.

        `name` is `terms.given`, to label the values and record their use for a report, or `terms.untraced`
        for plain numbers.
        """
        return Climate(
            name("f_ck", self.fck, "stress", "Concrete strength"),
            name("H_R", self.RH, "ratio", "Relative humidity, in percent"),
            name("h_0", self.h0, "length", "Notional size"),
            name("t_0", self.t0, "age", "Age at loading"),
            name("t_s", self.ts, "age", "Age when drying starts"),
            Cement(
                name("alpha", self.cement.alpha, "ratio", "For the cement class"),
                name("alpha_ds1", self.cement.alpha_ds1, "ratio", "For the cement class"),
                name("alpha_ds2", self.cement.alpha_ds2, "ratio", "For the cement class"),
            ),
        )


def _strength_ratio(c: Climate) -> Value:
    """Return 35/fcm, capped at 1: Eq. B.8c. Its powers are α1 to α3, which apply only above 35 MPa."""
    return let("r_c", minimum(35 / c.fcm, 1), "ratio", "Strength ratio, Eq. B.8c")


def notional_creep(c: Climate) -> Value:
    """Return the creep coefficient after endless time: EN 1992-1-1:2004 Eq. B.2 to B.5 and B.9.

    `c` holds the concrete's strength, cement, notional size and ages, and the humidity.
    """
    r = _strength_ratio(c)
    drying = (1 - c.RH / 100) / (0.1 * c.h0 ** (1 / 3))
    phi_RH = let("phi_RH", (1 + drying * r**0.7) * r**0.2, "ratio", "Effect of humidity, Eq. B.3")
    beta_f = let("beta_fcm", 16.8 / sqrt(c.fcm), "ratio", "Effect of strength, Eq. B.4")
    matured = c.t0 * (9 / (2 + c.t0**1.2) + 1) ** c.cement.alpha
    age = let("t_0,adj", maximum(matured, 0.5), "age", "Age at loading, for the cement, Eq. B.9")
    beta_t0 = let("beta_t0", 1 / (0.1 + age**0.2), "ratio", "Effect of age, Eq. B.5")
    return let("phi_0", phi_RH * beta_f * beta_t0, "ratio", "Notional creep coefficient, Eq. B.2")


def creep_coefficient(c: Climate, days: Value) -> Value:
    """Return the creep coefficient after so many days under load: EN 1992-1-1:2004 Eq. B.1, B.7 and B.8.

    `c` holds the concrete's strength, cement, notional size and ages, and the humidity.
    """
    final = notional_creep(c)
    alpha_3 = sqrt(_strength_ratio(c))
    slowness = minimum(1.5 * (1 + (0.012 * c.RH) ** 18) * c.h0 + 250 * alpha_3, 1500 * alpha_3)
    beta_H = let("beta_H", slowness, "ratio", "Effect of humidity and size, Eq. B.8")
    beta_c = let("beta_c", (days / (beta_H + days)) ** 0.3, "ratio", "Share of creep reached, Eq. B.7")
    return let("phi", final * beta_c, "ratio", "Creep coefficient, Eq. B.1")


def drying_share(c: Climate, age: Value) -> Value:
    """Return the share of the final drying shrinkage that is reached at an age in days.

    The source is EN 1992-1-1:2004 Eq. 3.10. `c` holds the concrete's strength, cement, notional size and
    ages, and the humidity.
    """
    days = let("t_d", maximum(age - c.ts, 0), "age", "Time of drying")
    return let("beta_ds", days / (days + 0.04 * c.h0**1.5), "ratio", "Share of drying reached, Eq. 3.10")


def drying_shrinkage(c: Climate, age: Value) -> Value:
    """Return the drying shrinkage strain at an age in days.

    The source is EN 1992-1-1:2004 Eq. 3.9, Table 3.3, Eq. B.11 and B.12. `c` holds the concrete's strength,
    cement, notional size and ages, and the humidity.
    """
    beta_RH = let("beta_RH", 1.55 * (1 - (c.RH / 100) ** 3), "ratio", "Effect of humidity, Eq. B.12")
    micro = 0.85 * (220 + 110 * c.cement.alpha_ds1) * beta_RH / _E ** (c.cement.alpha_ds2 * c.fcm / _F_CM0)
    basic = let("eps_cd,0", micro * 1e-6, "ratio", "Basic drying shrinkage, Eq. B.11")
    by_size = np.interp(value_of(c.h0), (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.7))
    k_h = solved("k_h", by_size, "ratio", "Effect of size, from Table 3.3", c.h0)
    return let("eps_cd", drying_share(c, age) * k_h * basic, "ratio", "Drying shrinkage, Eq. 3.9")


def autogenous_shrinkage(c: Climate, age: Value) -> Value:
    """Return the autogenous shrinkage strain at an age in days: EN 1992-1-1:2004 Eq. 3.11 to 3.13.

    `c` holds the concrete's strength, cement, notional size and ages, and the humidity.
    """
    beta_as = let("beta_as", 1 - _E ** (-0.2 * sqrt(age)), "ratio", "Share reached, Eq. 3.13")
    strain = beta_as * 2.5 * maximum(c.fck - 10, 0) * 1e-6
    return let("eps_ca", strain, "ratio", "Autogenous shrinkage, Eq. 3.11 and 3.12")


def shrinkage_strain(c: Climate, days: Value) -> Value:
    """Return the total shrinkage strain after so many days under load: EN 1992-1-1:2004 Eq. 3.8.

    It includes the shrinkage before loading, since the bars restrain that too. `c` holds the concrete's
    strength, cement, notional size and ages, and the humidity.
    """
    age = let("t", c.t0 + days, "age", "Age of the concrete")
    total = drying_shrinkage(c, age) + autogenous_shrinkage(c, age)
    return let("eps_cs", total, "ratio", "Shrinkage strain, Eq. 3.8")


def eurocode_concrete(beam: Beam) -> Concrete:
    """Return the beam's concrete with the mean modulus and tensile strength of EN 1992-1-1:2004 Table 3.1.

    A modulus or a tensile strength that the beam file gives is kept. The file's fc is taken as fck.
    """
    table, fck = beam.file.concrete, beam.concrete.fc
    fcm = fck + _MARGIN
    fctm = where(fck <= 50, 0.3 * fck ** (2 / 3), 2.12 * math.log(1 + fcm / 10))
    return Concrete(fck, table.modulus or 22_000 * (fcm / 10) ** 0.3, table.tensile_strength or fctm)


def eurocode_2023_concrete(beam: Beam) -> Concrete:
    """Return the beam's concrete with the mean modulus and tensile strength of EN 1992-1-1:2023.

    They are from Eq. 5.1 and Table 5.1. A modulus or a tensile strength that the beam file gives is kept. The
    file's fc is taken as fck.
    """
    table, fck = beam.file.concrete, beam.concrete.fc
    fctm = where(fck <= 50, 0.3 * fck ** (2 / 3), 1.1 * fck ** (1 / 3))
    return Concrete(fck, table.modulus or 9500 * (fck + _MARGIN) ** (1 / 3), table.tensile_strength or fctm)


@dataclass(frozen=True)
class Basis(Result):
    """One key of [service], as it was used. `origin` is "given", "assumed" or "computed"."""

    value: float | str
    origin: str
    text: str  # the value, with its unit


@dataclass(frozen=True)
class Ageing(ResultWithNotices):
    """The creep coefficient and the shrinkage strain of a beam, after `duration` days under load.

    `basis` says what they rest on, under the keys of [service].
    """

    creep: float
    shrinkage: float
    duration: float
    basis: Mapping[str, Basis]
    notices: tuple[Notice, ...]
    _climate: Climate

    def at(self, days: Array) -> tuple[Array, Array]:
        """Return an array of creep coefficients and one of shrinkage strains, after these `days` under load.

        They follow the curves in time of EN 1992-1-1:2004, scaled to reach this result's `creep` and
        `shrinkage` at its `duration`. So final values that the beam file gives are reached too.
        """
        times = np.append(np.asarray(days, dtype=float), self.duration)
        creep = array_of(creep_coefficient(self._climate, times))
        shrinkage = array_of(shrinkage_strain(self._climate, times))
        if not shrinkage[-1]:  # the standard has none for weak concrete in saturated air
            shrinkage = 1 - np.exp(-0.2 * np.sqrt(float(self._climate.t0) + times))
        return self.creep * creep[:-1] / creep[-1], self.shrinkage * shrinkage[:-1] / shrinkage[-1]

    def working(self) -> dict[str, Value]:
        """Return the creep coefficient and the shrinkage strain with their arithmetic recorded, for a report.

        The keys are "creep" and "shrinkage". A value that the beam file gives is left out.
        """
        climate, days = self._climate.named(given), given("t_L", self.duration, "age", "Time under load")
        equations = {"creep": creep_coefficient, "shrinkage": shrinkage_strain}
        return {key: of(climate, days) for key, of in equations.items() if self.basis[key].origin != "given"}


def notional_size(beam: Beam) -> float:
    """Return the notional size 2 Ac/u, in mm: EN 1992-1-1:2004 Eq. B.6.

    Every outer face dries, and voids are sealed. A solid slab strip dries from only two faces.
    """
    section = beam.section
    is_solid_slab = beam.is_slab and section.shape in (RECTANGLE, TEE)
    return section.height if is_solid_slab else 2 * section.area / section.perimeter


def time_text(days: float) -> str:
    """Return a time in words, such as "28 days" or "50 years"."""
    number, unit = (days / YEAR, "year") if days >= 365 else (days, "day")
    digits = f"{number:.3g}"
    if digits == "1":
        return f"1 {unit}"
    return f"{digits} {unit}s"


def ageing_of(beam: Beam) -> Ageing:
    """Return the beam's creep coefficient and shrinkage strain at the end of its time under load.

    Each is taken from the beam file's [service] table, or else computed by EN 1992-1-1:2004. The result also
    says which conditions, such as humidity, were given and which were assumed.
    """
    table, check = beam.file.service, beam.file.check
    has_months = "sustained_months" in check.model_fields_set
    humidity, cement = table.humidity or 0.5, table.cement or "N"
    loading = table.age_at_loading or 28.0
    drying = table.age_at_drying or min(7.0, loading)
    duration = table.duration or (check.sustained_months / 12 if has_months else 50) * YEAR
    size = table.notional_size or notional_size(beam)
    climate = Climate(beam.concrete.fc, 100 * humidity, size, loading, drying, CEMENTS[cement])
    creep = float(creep_coefficient(climate, duration) if table.creep is None else table.creep)
    shrinkage = float(shrinkage_strain(climate, duration) if table.shrinkage is None else table.shrinkage)
    used: dict[str, tuple[float | str, str, str]] = {  # the value, its origin if left out, and its text
        "creep": (creep, "computed", f"{creep:.3g}"),
        "shrinkage": (shrinkage, "computed", f"{shrinkage * 1e6:.0f} microstrain"),
        "duration": (duration, "given" if has_months else "assumed", time_text(duration)),
        "humidity": (humidity, "assumed", f"{100 * humidity:.3g}%"),
        "age_at_loading": (loading, "assumed", time_text(loading)),
        "age_at_drying": (drying, "assumed", time_text(drying)),
        "cement": (cement, "assumed", cement),
        "notional_size": (size, "assumed", beam.units.text(size, "length", 3)),
    }
    basis = FrozenDict(
        (key, Basis(value, origin if getattr(table, key) is None else "given", text))
        for key, (value, origin, text) in used.items()
    )
    return Ageing(creep, shrinkage, duration, basis, tuple(_notices(beam, basis, climate)), climate)


def _notices(beam: Beam, basis: Mapping[str, Basis], climate: Climate) -> Iterator[Notice]:
    """Yield the notices on conditions that were assumed, unused, or outside the standard's range."""
    computed = [key for key in ("creep", "shrinkage") if basis[key].origin == "computed"]
    conditions = [key for key in basis if key not in ("creep", "shrinkage")]
    if computed:
        assumed = [f"{key} {basis[key].text}" for key in conditions if basis[key].origin == "assumed"]
        if assumed:
            yield Notice(
                "creep-conditions-assumed",
                f"Assumed for {' and '.join(computed)}: {', '.join(assumed)}. Set them in [service].",
                "service",
            )
        yield from _outside_the_range(beam, climate)
        return
    idle = [f"service.{key}" for key in conditions if key != "duration" and basis[key].origin == "given"]
    if idle:
        yield Notice(
            "input-not-used",
            f"{', '.join(idle)}: used only for the course in time, since creep and shrinkage are given.",
            idle[0],
        )
    if basis["duration"].origin == "assumed":
        yield Notice(
            "creep-conditions-assumed",
            f"Assumed: the given creep and shrinkage are those after {basis['duration'].text}.",
            "service.duration",
        )


def _outside_the_range(beam: Beam, climate: Climate) -> Iterator[Notice]:
    limits = {
        "a humidity of at least 40%": climate.RH >= 40,
        "fc from 12 to 90 MPa": 12 <= climate.fck <= 90,
        "loading at 1 day or later": climate.t0 >= 1,
        "concrete of normal weight": beam.file.concrete.unit_weight >= 20e-6,
    }
    if broken := [text for text, holds in limits.items() if not holds]:
        yield Notice(
            "creep-extrapolated",
            f"EN 1992-1-1's creep and shrinkage are extrapolated: they are for {'; '.join(broken)}.",
        )

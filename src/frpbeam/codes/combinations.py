"""The combinations of the loading codes that the design codes call. We have seen only the Korean texts.

Each function lists all of its code's combinations, whether or not the beam has the load that leads them.
Water may be absent, so it takes no factor where it relieves.
"""

from functools import lru_cache

from frpbeam.actions.cases import LOAD_CASES
from frpbeam.actions.combinations import (
    SERVICE,
    STRENGTH,
    WEIGHTS,
    Combination,
    Factor,
    LoadsPresent,
    not_outweighed,
    usual_factor,
)

_ROOF = ("roof-live", "snow")
_LOW_WEIGHT = 0.9  # the factor on dead load where it counteracts another load
FactorsByCase = dict[str, Factor]


def _weight(adverse: float, relieving: float) -> FactorsByCase:
    """Return the same two factors for every load case that is a weight."""
    return dict.fromkeys(WEIGHTS, Factor(adverse, relieving))


def _or_absent(**factors: float) -> FactorsByCase:
    """Return the factors of loads that are left off where they relieve."""
    return {case: Factor(factor) for case, factor in factors.items()}


def _strength(rows: list[FactorsByCase]) -> list[Combination]:
    """Return one strength combination for each row of factors."""
    return [Combination(STRENGTH, factors) for factors in rows]


def _with_usual_weight(rows: list[FactorsByCase], loading: LoadsPresent) -> list[Combination]:
    """Return the combinations of 1.2D with each row of other loads, and their companions with 0.9D.

    The codes lower the dead load only against wind and earth. We also lower it against any other variable
    load that opposes the weight, so a companion has only those. Dead load that opposes the weight takes 0.9
    wherever it relieves, and for the reactions all dead load does.
    """
    either = _weight(1.2, _LOW_WEIGHT)
    if loading.is_for_reactions:
        return _strength([either | row for row in rows])
    combinations = []
    for row in rows:
        permanent = {case: factor for case, factor in row.items() if LOAD_CASES[case].is_permanent}
        lightened = _weight(_LOW_WEIGHT, _LOW_WEIGHT) | permanent
        combinations.append(Combination(STRENGTH, _weight(1.2, 1.2) | row, opposing=either))
        combinations.append(Combination(STRENGTH, lightened, opposing=either | row))
    return combinations


@lru_cache(maxsize=64)
def asce_7_16(loading: LoadsPresent) -> list[Combination]:
    """Return the strength combinations of ASCE 7-16, 2.3.1, as public programs give them.

    The factors on water and earth are from general knowledge. `loading` says which kinds of load the beam
    has, so that combinations that cannot govern are left out.
    """
    earth = {"earth": Factor(1.6, 0.9)}
    variable = [_or_absent(live=1.6, **{roof: 0.5}) for roof in _ROOF]
    for roof in _ROOF:
        variable += [_or_absent(live=1.0, **{roof: 1.6}), _or_absent(wind=0.5, **{roof: 1.6})]
    variable += [_or_absent(wind=1.0, live=1.0, **{roof: 0.5}) for roof in _ROOF]
    combinations = [
        Combination(STRENGTH, _weight(1.4, _LOW_WEIGHT) | earth | _or_absent(water=1.4)),
        *_with_usual_weight([earth | _or_absent(water=1.2) | row for row in variable], loading),
        Combination(STRENGTH, _weight(0.9, 0.9) | earth | _or_absent(water=0.9, wind=1.0)),
    ]
    return not_outweighed(combinations, loading)


@lru_cache(maxsize=64)
def nbcc_2020(loading: LoadsPresent) -> list[Combination]:
    """Return the strength combinations of NBCC 2020, Table 4.1.3.2-A, as public programs give them.

    The factors on water and earth are from general knowledge. `loading` says which kinds of load the beam
    has, so that combinations that cannot govern are left out.
    """

    def live(factor: float) -> FactorsByCase:
        """Return this factor for live load, roof live load and water. That on water is at least 1."""
        return {"live": Factor(factor), "roof-live": Factor(factor), "water": Factor(max(factor, 1.0))}

    usual = _weight(1.25, _LOW_WEIGHT) | {"earth": Factor(1.5, 0.9), "water": Factor(1.0)}
    rows = [
        _weight(1.4, _LOW_WEIGHT),
        usual | live(1.5) | _or_absent(snow=1.0),
        usual | live(1.5) | _or_absent(wind=0.4),
        usual | _or_absent(snow=1.5) | live(1.0),
        usual | _or_absent(snow=1.5, wind=0.4),
        usual | _or_absent(wind=1.4) | live(0.5),
        usual | _or_absent(wind=1.4, snow=0.5),
    ]
    return not_outweighed(_strength(rows), loading)


@lru_cache(maxsize=64)
def kds_14_20_10(loading: LoadsPresent) -> list[Combination]:
    """Return the strength combinations of KDS 14 20 10, 4.2.2: Eq. 4.2-1 to 4.2-7.

    Rain and earthquake are left out. Earth is the horizontal pressure. `loading` says which kinds of load the
    beam has, so that combinations that cannot govern are left out.
    """
    earth = {"earth": Factor(1.6, 0.8)}
    rows = [earth | _or_absent(water=1.2, live=1.6, **{roof: 0.5}) for roof in _ROOF]  # Eq. 4.2-2 and 4.2-6
    for roof in _ROOF:  # Eq. 4.2-3
        rows += [_or_absent(live=1.0, **{roof: 1.6}), _or_absent(wind=0.65, **{roof: 1.6})]
    rows += [_or_absent(wind=1.3, live=1.0, **{roof: 0.5}) for roof in _ROOF]  # Eq. 4.2-4
    combinations = [
        Combination(STRENGTH, _weight(1.4, _LOW_WEIGHT) | _or_absent(water=1.4)),  # Eq. 4.2-1
        *_with_usual_weight(rows, loading),
        Combination(STRENGTH, _weight(0.9, 0.9) | earth | _or_absent(wind=1.3)),  # Eq. 4.2-7
    ]
    return not_outweighed(combinations, loading)


@lru_cache(maxsize=64)
def kds_24_12_11(loading: LoadsPresent) -> list[Combination]:
    """Return the combinations of KDS 24 12 11 for road bridges: Tables 4.1-1 and 4.1-2.

    They are strength I, III, IV and V, and service I. Earth is taken as active pressure. `loading` says which
    kinds of load the beam has, so that combinations that cannot govern are left out.
    """
    permanent = {
        "dead": Factor(1.25, 0.9),
        "surfacing": Factor(1.5, 0.65),
        "earth": Factor(1.5, 0.9),
        "water": Factor(1.0),
    }
    rows = [
        permanent | _or_absent(live=1.8),
        permanent | _or_absent(wind=1.4),
        permanent | {"dead": Factor(1.5, 0.9)},
        permanent | _or_absent(live=1.4, wind=0.4),
    ]
    service = _unfactored_with(_or_absent(live=1.0, wind=0.3), loading)
    return [*not_outweighed(_strength(rows), loading), Combination(SERVICE, service)]


def kds_fatigue(loading: LoadsPresent) -> list[Combination]:
    """Return the fatigue combination of KDS 24 50 05, 4.4: the permanent loads and 0.75 of the live load.

    It is listed twice, for the strength and the service limit states. It has factors only for the load cases
    that `loading` says the beam has.
    """
    factors = _unfactored_with(_or_absent(live=0.75), loading)
    return [Combination(state, factors) for state in (STRENGTH, SERVICE)]


def _unfactored_with(variable: FactorsByCase, loading: LoadsPresent) -> FactorsByCase:
    """Return the permanent loads at 1.0 with these variable ones, as far as the beam has them."""
    permanent = {name: usual_factor(name, 1.0) for name, case in LOAD_CASES.items() if case.is_permanent}
    return {case: factor for case, factor in (permanent | variable).items() if case in loading.cases}

"""The combinations of the loading codes that the design codes call. We have seen only the Korean texts."""

from functools import lru_cache

from frpbeam.actions.combinations import SERVICE, STRENGTH, Combination, Factor, LoadsPresent, called_for

_ROOF = ("roof-live", "snow")


def _weight(factor: Factor) -> dict[str, Factor]:
    return {"dead": factor, "surfacing": factor}


def _variable(**factors: float) -> dict[str, Factor]:
    return {case: Factor(factor) for case, factor in factors.items()}


@lru_cache(maxsize=64)
def asce_7_16(loading: LoadsPresent) -> list[Combination]:
    """2.3.1, through public programs. Water and earth are from general knowledge."""

    def permanent(adverse: float, is_lightened: bool) -> dict[str, Factor]:
        factor = Factor(adverse, 0.9 if is_lightened else adverse)
        return {**_weight(factor), "water": factor, "earth": Factor(1.6, 0.9)}

    usual = permanent(1.2, loading.has_reversal)
    rows = [(["dead"], permanent(1.4, loading.has_several_permanent or loading.has_reversal))]
    rows += [(["live"], usual | _variable(live=1.6, **{roof: 0.5})) for roof in _ROOF]
    rows += [
        ([roof], usual | _variable(**{roof: 1.6}, **companion))
        for roof in _ROOF
        for companion in ({"live": 1.0}, {"wind": 0.5})
    ]
    rows += [(["wind"], usual | _variable(wind=1.0, live=1.0, **{roof: 0.5})) for roof in _ROOF]
    rows += [(["wind"], permanent(0.9, True) | _variable(wind=1.0))]
    return called_for(rows, loading)


@lru_cache(maxsize=64)
def nbcc_2020(loading: LoadsPresent) -> list[Combination]:
    """Table 4.1.3.2-A, through public programs. Water and earth are from general knowledge."""

    def live(factor: float) -> dict[str, Factor]:
        return {"live": Factor(factor), "roof-live": Factor(factor), "water": Factor(max(factor, 1.0))}

    usual = {**_weight(Factor(1.25, 0.9)), "earth": Factor(1.5, 0.9), "water": Factor(1.0)}
    rows = [(["dead"], _weight(Factor(1.4, 0.9 if loading.has_several_permanent else 1.4)))]
    rows += [
        (["live", "roof-live", "water", "earth"], usual | live(1.5) | companion)
        for companion in (_variable(snow=1.0), _variable(wind=0.4))
    ]
    rows += [
        (["snow"], usual | _variable(snow=1.5) | companion) for companion in (live(1.0), _variable(wind=0.4))
    ]
    rows += [
        (["wind"], usual | _variable(wind=1.4) | companion) for companion in (live(0.5), _variable(snow=0.5))
    ]
    return called_for(rows, loading)


@lru_cache(maxsize=64)
def kds_14_20_10(loading: LoadsPresent) -> list[Combination]:
    """4.2.2, Eq. 4.2-1 to 4.2-7, without rain and earthquake. Earth is taken as the horizontal pressure."""

    def weight(adverse: float, is_lightened: bool) -> Factor:
        return Factor(adverse, 0.9 if is_lightened else adverse)

    alone = weight(1.4, loading.has_several_permanent or loading.has_reversal)
    usual, earth = weight(1.2, loading.has_reversal), {"earth": Factor(1.6, 0.8)}
    with_live = _weight(usual) | {"water": usual} | earth
    rows = [(["dead"], _weight(alone) | {"water": alone})]
    rows += [(["live", "earth"], with_live | _variable(live=1.6, **{roof: 0.5})) for roof in _ROOF]
    rows += [
        ([roof], _weight(usual) | _variable(**{roof: 1.6}, **companion))
        for roof in _ROOF
        for companion in ({"live": 1.0}, {"wind": 0.65})
    ]
    rows += [(["wind"], _weight(usual) | _variable(wind=1.3, live=1.0, **{roof: 0.5})) for roof in _ROOF]
    rows += [(["wind", "earth"], _weight(Factor(0.9, 0.9)) | earth | _variable(wind=1.3))]
    return called_for(rows, loading)


@lru_cache(maxsize=64)
def kds_24_12_11(loading: LoadsPresent) -> list[Combination]:
    """Tables 4.1-1 and 4.1-2 for road bridges: strength I, III, IV and V, and service I. Earth is active."""
    permanent = {
        "dead": Factor(1.25, 0.9),
        "surfacing": Factor(1.5, 0.65),
        "earth": Factor(1.5, 0.9),
        "water": Factor(1.0, 1.0),
    }
    rows = [
        (["live"], permanent | _variable(live=1.8)),
        (["wind"], permanent | _variable(wind=1.4)),
        (["dead"], permanent | {"dead": Factor(1.5, 0.9)}),
        (["wind"], permanent | _variable(live=1.4, wind=0.4)),
    ]
    service = dict.fromkeys(permanent, Factor(1.0, 1.0)) | _variable(live=1.0, wind=0.3)
    return [*called_for(rows, loading), Combination(SERVICE, _present(service, loading))]


def kds_fatigue(loading: LoadsPresent) -> list[Combination]:
    """KDS 24 50 05, 4.4: the permanent loads, and 0.75 of the live load. It stands as a service state."""
    factors = dict.fromkeys(("dead", "surfacing", "earth", "water"), Factor(1.0, 1.0)) | _variable(live=0.75)
    return [Combination(state, _present(factors, loading)) for state in (STRENGTH, SERVICE)]


def _present(factors: dict[str, Factor], loading: LoadsPresent) -> dict[str, Factor]:
    return {case: factor for case, factor in factors.items() if case in loading.cases}

"""The strength combinations of the loading codes that the design codes call. Neither text has been seen."""

from functools import lru_cache

from ..actions.combinations import Combination, Factor, Loading, called_for

_ROOF = ("roof-live", "snow")


def _weight(factor: Factor) -> dict[str, Factor]:
    return {"dead": factor, "surfacing": factor}


def _variable(**factors: float) -> dict[str, Factor]:
    return {case: Factor(factor) for case, factor in factors.items()}


@lru_cache(maxsize=64)
def asce_7_16(loading: Loading) -> list[Combination]:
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
def nbcc_2020(loading: Loading) -> list[Combination]:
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

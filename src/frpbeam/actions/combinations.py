"""Combinations as data: for each case, a factor where it does harm and one where it relieves."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from frpbeam.actions.cases import LOAD_CASES, SETTLEMENT, Part, sustained_share
from frpbeam.model.beam import Beam

STRENGTH, SERVICE, SUSTAINED = "strength", "service", "sustained"
UPLIFT, HOLD_DOWN = "uplift", "hold-down"  # further strength combinations, for the reactions only
_WEIGHTS = ("dead", "surfacing")


class Factor(NamedTuple):
    adverse: float
    relieving: float = 0.0


class Combination(NamedTuple):
    limit_state: str
    factors: Mapping[str, Factor]

    def on(self, case: str) -> Factor:
        """Settlement goes with the dead load, but is never lightened, and never relieves."""
        if case == SETTLEMENT:
            return Factor(max(self.factors["dead"].adverse, 1.0))
        if case not in LOAD_CASES:
            raise KeyError(f"{case} is not a load case")
        return self.factors.get(case, Factor(0.0))

    @property
    def forms(self) -> list[dict[str, float]]:
        """As engineers write it: with the high factor on weight and, if that differs, with the low one."""
        high = {case: self.factors[case].adverse for case in LOAD_CASES if case in self.factors}
        low = high | {case: self.factors[case].relieving for case in _WEIGHTS if case in high}
        return [high] if low == high or high.keys() <= set(_WEIGHTS) else [high, low]


class LoadsPresent(NamedTuple):
    """What a code needs to know of a beam's loads to choose its combinations."""

    cases: frozenset[str]
    has_several_permanent: bool
    has_reversal: bool  # some load other than wind acts upward, or is a moment
    has_opposed_permanent: bool

    @classmethod
    def of(cls, beam: Beam, parts: list[Part]) -> "LoadsPresent":
        ways = {
            (part.case, part.loads[0].is_moment, part.loads[0].is_reversed) for part in parts if part.loads
        }
        permanent = {way for way in ways if LOAD_CASES[way[0]].is_permanent}
        return cls(
            frozenset({"dead", *(case for case, _, _ in ways), *(["live"] if beam.vehicles else [])}),
            len(permanent) > 1,
            any(case != "wind" and (is_moment or is_reversed) for case, is_moment, is_reversed in ways),
            len({is_reversed for _, is_moment, is_reversed in permanent if not is_moment}) > 1,
        )


Rules = Callable[[LoadsPresent], list[Combination]]  # a code's; a service one replaces the usual


class CombinationSet(NamedTuple):
    """All the combinations of one check. `unnamed` cases have loads, but no factor."""

    combinations: list[Combination]
    dropped: list[str]
    unnamed: list[str]


def in_words(factors: Mapping[str, float]) -> str:
    """Such as "1.2D + 1.6L"."""
    terms = (f"{f:g}{LOAD_CASES[case].symbol}".replace("1", "", f == 1) for case, f in factors.items() if f)
    return " + ".join(terms) or "no load"


def called_for(
    rows: Iterable[tuple[Iterable[str], Mapping[str, Factor]]], loading: LoadsPresent
) -> list[Combination]:
    """Of rows that each name their leading cases: those with such a load, less any that another outweighs."""
    kept = [
        {case: factor for case, factor in factors.items() if case in loading.cases}
        for leading, factors in rows
        if loading.cases & set(leading)
    ]
    distinct = [factors for number, factors in enumerate(kept) if factors not in kept[:number]]
    return [
        Combination(STRENGTH, factors)
        for factors in distinct
        if not any(other is not factors and _outweighs(other, factors) for other in distinct)
    ]


def _outweighs(one: Mapping[str, Factor], other: Mapping[str, Factor]) -> bool:
    return all(
        case in one and (one[case] == factor if LOAD_CASES[case].is_permanent else one[case] >= factor)
        for case, factor in other.items()
    ) and all(case in other for case in one if LOAD_CASES[case].is_permanent)


def plan_for(beam: Beam, loading: LoadsPresent, rules: Rules) -> CombinationSet:
    """The code's combinations or the file's own, its extra ones, and those for service."""
    settings = beam.file.check
    code = [c for c in rules(loading) if c.limit_state == STRENGTH]
    with_low_factors = rules(loading._replace(has_several_permanent=True, has_reversal=True))
    lifting = [c for c in with_low_factors if c.limit_state == STRENGTH]
    service = {c.limit_state: c for c in service_combinations(beam, loading.cases)}
    service |= {c.limit_state: c for c in rules(loading) if c.limit_state != STRENGTH}
    given = [table.given() for table in (*(settings.combinations or ()), *settings.extra_combinations)]
    kept = [] if settings.combinations else code
    own = [_as_given(factors, given, kept, loading) for factors in given]
    for_reactions = [c._replace(limit_state=HOLD_DOWN if settings.combinations else UPLIFT) for c in lifting]
    combinations = [*kept, *own, *for_reactions, *service.values()]
    if not settings.combinations:
        return CombinationSet(combinations, [], [])
    present = {in_words({case: f for case, f in c.forms[0].items() if case in loading.cases}) for c in own}
    dropped = [name for c in code for form in c.forms if (name := in_words(form)) not in present]
    has_weight = beam.self_weight or any(
        load.case == "dead" and (load.value or load.rise) for load in beam.loads
    )
    loaded = loading.cases - (set() if has_weight else {"dead"})
    unnamed = [case for case in LOAD_CASES if case in loaded and not any(f.get(case) for f in given)]
    return CombinationSet(combinations, list(dict.fromkeys(dropped)), unnamed)


def _as_given(
    factors: Mapping[str, float],
    given: list[dict[str, float]],
    code: list[Combination],
    loading: LoadsPresent,
) -> Combination:
    def relieving(case: str) -> float:
        if not (LOAD_CASES[case].is_permanent and factors[case]):
            return 0.0
        if not loading.has_opposed_permanent:
            return factors[case]
        others = [*(each.get(case) for each in given), *(f for c in code for f in c.on(case))]
        return min(filter(None, others))

    return Combination(STRENGTH, {case: Factor(f, relieving(case)) for case, f in factors.items()})


def service_combinations(beam: Beam, cases: Iterable[str]) -> list[Combination]:
    """Every case at once: whole, and at its sustained share."""

    def at(share: float, case: str) -> Factor:
        return Factor(share, share if LOAD_CASES[case].is_permanent else 0.0)

    return [
        Combination(SERVICE, {case: at(1.0, case) for case in cases}),
        Combination(SUSTAINED, {case: at(sustained_share(beam, case), case) for case in cases}),
    ]

"""Combinations as data: for each case, a factor where it does harm and one where it relieves."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from frpbeam.actions.cases import LOAD_CASES, SETTLEMENT, Part, sustained_share
from frpbeam.mechanics.member.load_direction import DOWN, directions_of
from frpbeam.model.beam import Beam
from frpbeam.model.result import FrozenDict

STRENGTH, SERVICE, SUSTAINED = "strength", "service", "sustained"
UPLIFT, HOLD_DOWN = "uplift", "hold-down"  # further strength combinations, for the reactions only
WEIGHTS = ("dead", "surfacing")


class Factor(NamedTuple):
    """The range of the factor on a load: where the load does harm, and where it relieves."""

    adverse: float
    relieving: float = 0.0

    def covers(self, other: "Factor") -> bool:
        """Returns whether this range holds the whole of the other."""
        return self.relieving <= other.relieving and other.adverse <= self.adverse


class Combination(NamedTuple):
    """The factors by load case. Those in `opposing` replace them on the parts that oppose the weight."""

    limit_state: str
    factors: Mapping[str, Factor]
    opposing: Mapping[str, Factor] = FrozenDict()

    def on(self, case: str, opposes_weight: bool = False) -> Factor:
        """Returns the factor on a part. Settlement takes that on dead load, but at least 1, or is absent."""
        if case == SETTLEMENT:
            return Factor(max(self.on("dead").adverse, 1.0))
        if case not in LOAD_CASES:
            raise KeyError(f"{case} is not a load case")
        if opposes_weight and case in self.opposing:
            return self.opposing[case]
        return self.factors.get(case, Factor(0.0))

    def largest_on(self, case: str) -> float:
        """Returns the largest factor that any part of a load case takes."""
        return max(self.on(case).adverse, self.on(case, opposes_weight=True).adverse)

    @property
    def forms(self) -> list[dict[str, float]]:
        """As engineers write it: with the high factor on weight and, if that differs, with the low one."""
        written = {**self.opposing, **self.factors}
        high = {case: written[case].adverse for case in LOAD_CASES if case in written}
        low = high | {case: written[case].relieving for case in WEIGHTS if case in high}
        return [high] if low == high or high.keys() <= set(WEIGHTS) else [high, low]


class LoadKind(NamedTuple):
    """The parts of one load case that take the same factor in every combination."""

    case: str
    opposes_weight: bool


class LoadsPresent(NamedTuple):
    """The kinds of load on a beam. They decide which combinations can be left out, and never a factor."""

    kinds: frozenset[LoadKind]
    is_for_reactions: bool = False

    @classmethod
    def of(cls, parts: list[Part]) -> "LoadsPresent":
        kinds = {LoadKind(part.case, part.opposes_weight) for part in parts if part.case != SETTLEMENT}
        return cls(frozenset({LoadKind("dead", False), *kinds}))

    @property
    def cases(self) -> frozenset[str]:
        return frozenset(kind.case for kind in self.kinds)


def usual_factor(case: str, factor: float) -> Factor:
    """Returns a factor that stays the same where the load relieves, unless the load may be absent."""
    return Factor(factor, 0.0 if LOAD_CASES[case].may_be_absent else factor)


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


def not_outweighed(combinations: Iterable[Combination], loading: LoadsPresent) -> list[Combination]:
    """Returns the combinations for these loads, less each one that another outweighs.

    One outweighs another only if its range of factors covers the other's on every kind of load. It can then
    give every loading that the other can, so leaving the other out changes no result.
    """
    kept: list[Combination] = []
    for combination in (_for_loads(each, loading) for each in combinations):
        if not any(_outweighs(other, combination, loading) for other in kept):
            kept = [other for other in kept if not _outweighs(combination, other, loading)]
            kept.append(combination)
    return kept


def _for_loads(combination: Combination, loading: LoadsPresent) -> Combination:
    """Returns the combination without the factors on loads that the beam does not have."""
    factors = {case: factor for case, factor in combination.factors.items() if case in loading.cases}
    opposing = {
        case: factor for case, factor in combination.opposing.items() if LoadKind(case, True) in loading.kinds
    }
    return Combination(combination.limit_state, factors, opposing)


def _outweighs(one: Combination, other: Combination, loading: LoadsPresent) -> bool:
    return all(one.on(*kind).covers(other.on(*kind)) for kind in loading.kinds)


def plan_for(beam: Beam, loading: LoadsPresent, rules: Rules) -> CombinationSet:
    """The code's combinations or the file's own, its extra ones, and those for service."""
    settings = beam.file.check
    code = [c for c in rules(loading) if c.limit_state == STRENGTH]
    with_low_factors = rules(loading._replace(is_for_reactions=True))
    lifting = [c for c in with_low_factors if c.limit_state == STRENGTH]
    service = {c.limit_state: c for c in service_combinations(beam, loading.cases)}
    service |= {c.limit_state: c for c in rules(loading) if c.limit_state != STRENGTH}
    given = [table.given() for table in (*(settings.combinations or ()), *settings.extra_combinations)]
    kept = [] if settings.combinations else code
    own = [_as_given(beam, factors, given, kept) for factors in given]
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
    beam: Beam, factors: Mapping[str, float], given: list[dict[str, float]], code: list[Combination]
) -> Combination:
    """Returns one of the file's own combinations, with the factor that each load takes where it relieves."""
    ranges = {case: usual_factor(case, factor) for case, factor in factors.items()}
    if _has_opposed_permanent_loads(beam):
        for case in (case for case, factor in ranges.items() if factor.relieving):
            others = [each.get(case, 0.0) for each in given]
            others += [factor for combination in code for factor in combination.on(case)]
            ranges[case] = Factor(factors[case], min(factor for factor in others if factor))
    return Combination(STRENGTH, ranges)


def _has_opposed_permanent_loads(beam: Beam) -> bool:
    directions = directions_of(beam, (load for load in beam.loads if LOAD_CASES[load.case].is_permanent))
    if beam.self_weight:
        directions.add(DOWN)
    return len(directions) > 1


def service_combinations(beam: Beam, cases: frozenset[str]) -> list[Combination]:
    """Returns two combinations of every case at once: whole, and at its sustained share."""
    return [
        Combination(SERVICE, {case: usual_factor(case, 1.0) for case in cases}),
        Combination(SUSTAINED, {case: usual_factor(case, sustained_share(beam, case)) for case in cases}),
    ]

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
        """Say whether this range of a load factor, from relieving to adverse, contains the other."""
        return self.relieving <= other.relieving and other.adverse <= self.adverse


class Combination(NamedTuple):
    """A load combination for one limit state: the range of the factor on each load case.

    The factors in `opposing` replace those in `factors` on the parts that oppose the weight.
    """

    limit_state: str
    factors: Mapping[str, Factor]
    opposing: Mapping[str, Factor] = FrozenDict()

    def on(self, case: str, opposes_weight: bool = False) -> Factor:
        """Return this combination's adverse and relieving factors on a load case, such as "live".

        `opposes_weight` marks a load that does not press the member onto its supports, such as wind uplift,
        which may have factors of its own. A case that is not in the combination gets zero, and an unknown
        name raises KeyError. Settlement takes the factor on dead load, but at least 1, and may be absent.
        """
        if case == SETTLEMENT:
            return Factor(max(self.on("dead").adverse, 1.0))
        if case not in LOAD_CASES:
            raise KeyError(f"{case} is not a load case")
        if opposes_weight and case in self.opposing:
            return self.opposing[case]
        return self.factors.get(case, Factor(0.0))

    def largest_on(self, case: str) -> float:
        """Return this combination's largest factor on a load case, such as "live", in either direction."""
        return max(self.on(case).adverse, self.on(case, opposes_weight=True).adverse)

    @property
    def forms(self) -> list[dict[str, float]]:
        """The combination as engineers write it: one or two mappings from load case to load factor.

        The first has the high factors on dead load and surfacing. A second has their low factors, if those
        differ and the combination has other loads.
        """
        written = {**self.opposing, **self.factors}
        high = {case: written[case].adverse for case in LOAD_CASES if case in written}
        low = high | {case: written[case].relieving for case in WEIGHTS if case in high}
        if low == high or high.keys() <= set(WEIGHTS):
            return [high]
        return [high, low]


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
        """Return the kinds of load that these groups of loads hold.

        A kind is a load case, and whether the load opposes the weight. Dead load is always counted as
        present, and settlement never is.
        """
        kinds = {LoadKind(part.case, part.opposes_weight) for part in parts if part.case != SETTLEMENT}
        return cls(frozenset({LoadKind("dead", False), *kinds}))

    @property
    def cases(self) -> frozenset[str]:
        """The names of the load cases that act on the beam, such as "dead" and "live"."""
        return frozenset(kind.case for kind in self.kinds)


def usual_factor(case: str, factor: float) -> Factor:
    """Return a load case's pair of load factors: `factor` where it is adverse, and one where it relieves.

    The second is 0 for a case that may be absent, such as "live". Otherwise it is `factor` again.
    """
    return Factor(factor, 0.0 if LOAD_CASES[case].may_be_absent else factor)


# A code's combinations for some loads. It may have several for service, or for sustained load, and all of
# them count. Where it has none, that of `service_combinations` is used.
Rules = Callable[[LoadsPresent], list[Combination]]


class CombinationSet(NamedTuple):
    """All the load combinations of one check.

    If the file's own replace the code's, `dropped` names the code's that are not among them, and `unnamed`
    lists the load cases that have loads but no factor.
    """

    combinations: list[Combination]
    dropped: list[str]
    unnamed: list[str]


def in_words(factors: Mapping[str, float]) -> str:
    """Return factors by load case as the name of a combination, such as "1.2D + 1.6L"."""
    terms = []
    for case, factor in factors.items():
        symbol = LOAD_CASES[case].symbol
        if factor == 1:
            terms.append(symbol)
        elif factor:
            terms.append(f"{factor:g}{symbol}")
    return " + ".join(terms) or "no load"


def not_outweighed(combinations: Iterable[Combination], loading: LoadsPresent) -> list[Combination]:
    """Return the load combinations that can govern, each with only the factors on loads that are present.

    `loading` says which kinds of load the beam has. A combination is left out only if another's range of
    factors covers its own on every such kind. The other can then give every loading that it can, so leaving
    it out changes no result.
    """
    kept: list[Combination] = []
    for combination in (_for_loads(each, loading) for each in combinations):
        if not any(_outweighs(other, combination, loading) for other in kept):
            kept = [other for other in kept if not _outweighs(combination, other, loading)]
            kept.append(combination)
    return kept


def _for_loads(combination: Combination, loading: LoadsPresent) -> Combination:
    """Return the combination without the factors on loads that the beam does not have."""
    factors = {case: factor for case, factor in combination.factors.items() if case in loading.cases}
    opposing = {
        case: factor for case, factor in combination.opposing.items() if LoadKind(case, True) in loading.kinds
    }
    return Combination(combination.limit_state, factors, opposing)


def _outweighs(one: Combination, other: Combination, loading: LoadsPresent) -> bool:
    return all(one.on(*kind).covers(other.on(*kind)) for kind in loading.kinds)


def combinations_for(beam: Beam, loading: LoadsPresent, rules: Rules) -> CombinationSet:
    """Return all the combinations under which a beam is checked.

    `loading` says which kinds of load the beam has, and `rules` is the design code's function that gives its
    combinations for them. For strength the result has the code's, or the file's own in their place, and the
    file's extra ones. The combinations for the reactions and those for service follow. If the file's replace
    the code's, the result also names the code's that are dropped, and loaded cases with no factor.
    """
    settings = beam.file.check
    replaces_code = bool(settings.combinations)
    of_code = rules(loading)
    code_strength = _of_state(of_code, STRENGTH)
    kept = [] if replaces_code else code_strength
    given = [table.given() for table in (*(settings.combinations or ()), *settings.extra_combinations)]
    of_file = [_as_given(beam, factors, given, kept) for factors in given]

    reaction_state = HOLD_DOWN if replaces_code else UPLIFT
    with_low_factors = _of_state(rules(loading._replace(is_for_reactions=True)), STRENGTH)
    for_reactions = [combination._replace(limit_state=reaction_state) for combination in with_low_factors]

    combinations = [*kept, *of_file, *for_reactions, *_for_service(beam, loading, of_code)]
    if not replaces_code:
        return CombinationSet(combinations, [], [])
    dropped = _dropped_names(code_strength, of_file, loading)
    return CombinationSet(combinations, dropped, _unnamed_cases(beam, loading, given))


def _of_state(combinations: list[Combination], limit_state: str) -> list[Combination]:
    return [combination for combination in combinations if combination.limit_state == limit_state]


def _for_service(beam: Beam, loading: LoadsPresent, of_code: list[Combination]) -> list[Combination]:
    """Return all of a code's service and sustained combinations, with the usual one where it has none."""
    combinations = []
    for usual in service_combinations(beam, loading.cases):
        combinations += _of_state(of_code, usual.limit_state) or [usual]
    return combinations


def _dropped_names(
    of_code: list[Combination], of_file: list[Combination], loading: LoadsPresent
) -> list[str]:
    """Return the names of the code's combinations that the file's own do not repeat."""
    repeated = set()
    for combination in of_file:
        factors = combination.forms[0]
        repeated.add(in_words({case: factors[case] for case in factors if case in loading.cases}))
    names = (in_words(form) for combination in of_code for form in combination.forms)
    return [name for name in dict.fromkeys(names) if name not in repeated]


def _unnamed_cases(beam: Beam, loading: LoadsPresent, given: list[dict[str, float]]) -> list[str]:
    """Return the load cases that have loads, but no factor in any of the file's combinations."""
    loaded = set(loading.cases)
    has_dead_loads = any(load.case == "dead" and (load.value or load.rise) for load in beam.loads)
    if not (beam.self_weight or has_dead_loads):
        loaded.discard("dead")
    named = {case for factors in given for case, factor in factors.items() if factor}
    return [case for case in LOAD_CASES if case in loaded and case not in named]


def _as_given(
    beam: Beam, factors: Mapping[str, float], given: list[dict[str, float]], code: list[Combination]
) -> Combination:
    """Return one of the file's own combinations, with the factor that each load takes where it relieves.

    If permanent loads oppose each other, that is the least factor on the case in any combination.
    """
    ranges = {case: usual_factor(case, factor) for case, factor in factors.items()}
    if _has_opposed_permanent_loads(beam):
        for case in factors:
            if not ranges[case].relieving:
                continue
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
    """Return the two default serviceability combinations of the load cases that `cases` names.

    The first (service) has a factor of 1 on every case. The second (sustained) has the share of each case
    that stays on in the long term.
    """
    return [
        Combination(SERVICE, {case: usual_factor(case, 1.0) for case in cases}),
        Combination(SUSTAINED, {case: usual_factor(case, sustained_share(beam, case)) for case in cases}),
    ]

"""What a design code states as data, whatever the beam: its name, clauses, defaults and range."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import ClassVar, Protocol

from frpbeam.actions.combinations import Combination, LoadsPresent
from frpbeam.codes.clause import AS_FOR_STEEL, TEXT_NOT_SEEN, Clause, own_clause
from frpbeam.codes.detailing import Detailing
from frpbeam.codes.kinds import SHARED_CHECKS, CheckKind
from frpbeam.methods.section_terms import SectionTerms
from frpbeam.methods.terms import RuleFunction, Term, Value
from frpbeam.model.beam import Beam
from frpbeam.model.input.schema import SharesTable


class CombinationRule(Protocol):
    """A function that returns a loading code's combinations for the loads that a beam has."""

    def __call__(self, loading: LoadsPresent, /) -> list[Combination]: ...


class InertiaRule(Protocol):
    """A function that returns a section's effective inertia, in mm⁴, under a service moment in N·mm."""

    def __call__(self, s: SectionTerms, Ma: Value, /) -> Value: ...


class CodeProfile:
    """The facts of a design code that do not depend on a beam. Each code must set those with no default."""

    id: ClassVar[str]  # as a beam file names the code
    title: ClassVar[str]

    # Its sources.
    check_clauses: ClassVar[Mapping[str, Clause]]  # by the id of a check
    citations: ClassVar[Mapping[RuleFunction, Clause]]  # its own clause for each shared function
    status_note: ClassVar[str] = TEXT_NOT_SEEN  # tells the reader of a report how well we know the code

    # Its loads.
    combinations: ClassVar[CombinationRule]
    fatigue_combinations: ClassVar[CombinationRule | None] = None  # None if fatigue is not checked

    # Its values.
    default_kb: ClassVar[float]  # the bond coefficient, unless the file gives one
    cracking_factor: ClassVar[float]  # the concrete's cracking stress over √fc, in MPa
    time_factors: ClassVar[Mapping[int, float]]  # on sustained deflection, by months of load, shortest first
    inertia: ClassVar[InertiaRule | None]  # None to integrate the curvature instead, as CSA does
    local_inertia: ClassVar[InertiaRule | None]  # the law of one section that lies behind `inertia`
    detailing: ClassVar[Detailing]
    sizes: ClassVar[tuple[str, ...]]  # the bars that a design tries; the first three for stirrups

    # Its settings. Some keys of [check] and [[stirrups]] are used by only some codes.
    own_keys: ClassVar[tuple[str, ...]]  # which of those keys this code uses
    defaults: ClassVar[Mapping[str, float | SharesTable]] = {}  # of [check], if not the file format's

    # Its range.
    own_checks: ClassVar[Mapping[str, CheckKind]] = {}  # besides SHARED_CHECKS
    strongest_concrete: ClassVar[float] = math.inf  # MPa
    is_for_bridges: ClassVar[bool] = False
    covers_circles: ClassVar[bool] = False
    has_inch_edition: ClassVar[bool] = False  # with limits that are round numbers of inches
    shear_follows_moment: ClassVar[bool] = False  # whether the shear strength depends on the moment
    never_checked: ClassVar[tuple[str, ...]] = (
        "torsion",
        "fire",
        "fatigue",
        "seismic design",
        "vibration",
        "lateral stability",
        "bearing on supports",
        "cover for durability",
        "bar size at points of inflection",
        "transverse bars of flanges",
    )

    @classmethod
    def with_defaults(cls, beam: Beam) -> Beam:
        """Return the beam, with this design code's default for each [check] setting that the file omits.

        The beam that is passed in is not changed.
        """
        settings = beam.file.check
        missing = {key: value for key, value in cls.defaults.items() if key not in settings.model_fields_set}
        if not missing:
            return beam
        completed = settings.model_copy(update=missing)
        return replace(beam, file=beam.file.model_copy(update={"check": completed}))

    @classmethod
    @cache
    def kinds(cls) -> dict[str, CheckKind]:
        """Return the title and nature of each of the design code's checks, by id, in the order of a report.

        The checks that only this code has come just before that of development length.
        """
        shared = list(SHARED_CHECKS.items())
        position = list(SHARED_CHECKS).index("development")
        return dict([*shared[:position], *cls.own_checks.items(), *shared[position:]])

    @classmethod
    def clause_of_check(cls, id: str) -> Clause:
        """Return the design code's clause for the check with this id, such as "flexure".

        A check that the code does not list gets the clause "as for steel bars".
        """
        return cls.check_clauses.get(id, AS_FOR_STEEL)

    @classmethod
    def clause_of_rule(cls, rule: RuleFunction | None) -> Clause | None:
        """Return this design code's clause for `rule`, a function that computes one of its equations.

        The result is None if `rule` is None, or if no clause is cited for it.
        """
        if rule is None:
            return None
        return cls.citations.get(rule) or own_clause(rule)

    @classmethod
    def clause_of_step(cls, step: Term, of_whole: Clause) -> Clause | None:
        """Return the clause that a report prints beside one line (`step`) of a calculation.

        It is the design code's clause for the function that computed the line. Failing that, a computed line
        takes `of_whole`, the clause of the whole calculation, and an input gets None.
        """
        clause = cls.clause_of_rule(step.rule)
        if clause or step.op == "given":
            return clause
        return of_whole

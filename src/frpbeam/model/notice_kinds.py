"""The catalogue of notices: every id, with its severity and its meaning.

The ids are promised to users. Add one for a new kind of message, and never rename or remove one.
"""

from typing import Literal, NamedTuple

Severity = Literal["note", "warning"]


class NoticeKind(NamedTuple):
    """What an id stands for. A note only informs; a warning asks the engineer to look at something."""

    severity: Severity
    meaning: str


def _note(meaning: str) -> NoticeKind:
    return NoticeKind("note", meaning)


def _warning(meaning: str) -> NoticeKind:
    return NoticeKind("warning", meaning)


KINDS_BY_TOPIC: dict[str, dict[str, NoticeKind]] = {
    "Reading a beam file": {
        "assumption": _note(
            "An assumption that the file lists under `project.assumed`, or that a design added there."
        ),
        "encoding-assumed": _warning("The file is not Unicode, so it was read as Windows-1252."),
        "number-interpreted": _warning(
            "A number with a point or a comma has two readings, and one was chosen."
        ),
        "unit-assumed": _warning("A length or a spacing has no unit, so one was chosen."),
        "concrete-class-interpreted": _warning(
            "A concrete class such as C30/37 is taken as its cylinder strength."
        ),
        "bar-size-interpreted": _warning("The name of a bar size has two meanings, and one was chosen."),
        "stirrup-legs-interpreted": _warning(
            "The number that opens a stirrup's callout is taken as the number of legs."
        ),
        "bar-count-from-spacing": _warning(
            "A beam's bars are given by their spacing, so their number was worked out."
        ),
        "restraint-taken-as-pin": _warning(
            "A rotational spring is so soft that its support is taken as a pin."
        ),
        "unsymmetrical-section": _warning(
            "An unsymmetrical section is taken as held against sideways bending and twisting."
        ),
        "unusual-value": _warning("A value lies outside its usual range, and may be a slip."),
        "input-not-used": _warning("Something that was given has no effect on this result."),
    },
    "Reading a table": {
        "sheet-not-read": _warning(
            "The workbook has other sheets that may hold beams or loads, and they were not read."
        ),
        "rows-not-read": _warning(
            "Some rows stand above the header, or look like notes or totals, and were not read."
        ),
        "columns-not-read": _warning(
            "Some columns look like a summary beside the table, or hold numbers that were not read."
        ),
        "comments-not-read": _warning("The sheet has comments or text boxes, which were not read."),
        "rows-set-aside": _warning("Some rows were left out, as was asked."),
        "hidden-rows-read": _warning("Rows that are hidden in the sheet were read like the others."),
        "struck-rows-read": _warning("Rows that are struck out were read like the others."),
        "column-interpreted": _warning("A column's header has more than one meaning, and one was chosen."),
        "columns-combined": _warning(
            "Several columns were joined into one input, such as the spans or the dead load."
        ),
        "ditto-interpreted": _warning("A ditto mark is taken as the cell above it."),
        "cell-unit-differs": _warning("A load has another unit than its column, and is taken in its own."),
        "cube-strength-used": _warning(
            "A column that is headed as a cube strength is used as the cylinder strength."
        ),
        "loads-factored-twice": _warning(
            "Loads that are headed as factored are taken as unfactored, and are factored again."
        ),
        "point-load-placed": _warning("A table's point load has no place, so it is put at the free tip."),
        "blank-cell-assumed": _warning("A blank load is taken as zero, or a blank quantity as one."),
        "load-column-missing": _warning("No column gives the dead load, or none gives the live load."),
        "row-assumption": _note("A value that a row does not give was assumed."),
        "possible-unread-load": _warning(
            "A cell, a note or a sheet that was not read may hold a load, so the row cannot pass."
        ),
        "possible-unread-support": _warning(
            "A cell or a note that was not read may describe supports, so the row cannot pass."
        ),
        "mark-loads-differ": _warning("Rows with the same mark have different loads, so they cannot pass."),
    },
    "Published methods": {
        "method-left-out": _note("Some methods do not apply to this member, and give no number."),
        "method-stopped": _note(
            "The curves of some deflection methods leave their range before the beam fails."
        ),
        "method-extrapolated": _warning("Some methods are shown outside their stated range."),
        "method-untested": _warning(
            "A method gives a number for a member that is unlike those it was tested against."
        ),
        "interval-left-out": _note(
            "The flexural failure load has no interval, as no test had such a compression zone."
        ),
    },
    "Analysis of a section or a beam": {
        "fails-on-cracking": _warning(
            "The bars cannot carry the cracking moment, so the section fails as soon as it cracks."
        ),
        "softening-reduced": _warning("Tension softening was cut, so that it adds nothing to the strength."),
        "curve-ends-early": _warning(
            "The moment-curvature curve ends before the concrete reaches its crushing strain."
        ),
        "high-steel-strain": _warning("The strain in steel bars passes 5% before failure."),
        "section-at-crack": _warning(
            "Tension stiffening by interpolation acts along a member, so the section has none."
        ),
        "section-only": _warning(
            "The result is for one section, and does not cover slenderness or the rest of the member."
        ),
        "bars-meet-end-to-end": _warning(
            "Bars meet end to end in tension with no lap, so they are not counted there."
        ),
        "tension-face-without-bars": _warning(
            "A face with no bars is in tension, and would fail if it cracked."
        ),
        "cracks-under-self-weight": _warning("The beam cracks before any load is added."),
        "opposing-loads": _warning("Upward and downward loads grow together, and offset each other."),
        "support-uplift": _warning("A support must hold the beam down."),
        "settlement-assumed": _warning(
            "The result rests on an assumption about how much of the settlement has happened."
        ),
        "settlement-stiffness-uncracked": _warning(
            "Settlement acts against the uncracked stiffness, which overstates its moment."
        ),
        "deep-beam": _warning("A span is so short for its height that plane sections may not hold."),
        "large-deflection": _warning("The deflection at failure is beyond small-deflection theory."),
        "no-loads": _warning("The file has no loads."),
        "shear-governs": _warning("The beam is expected to fail in shear before it fails in flexure."),
        "shear-fails-under-self-weight": _warning(
            "The beam is expected to fail in shear before any load is added."
        ),
        "shear-not-predicted": _warning(
            "No shear method applies, so a shear failure has not been ruled out."
        ),
        "shear-arching-untested": _warning("The arching of a short span was not tested under such loads."),
        "bond-failure": _warning(
            "Bars are expected to slip, or may slip, before the flexural strength is reached."
        ),
        "bond-fails-under-self-weight": _warning(
            "The beam is expected to fail in bond before any load is added."
        ),
        "bond-equation-extrapolated": _warning(
            "The bond equation for glass bars is used for bars of another kind."
        ),
        "anchorage-assumed": _warning("The failure load rests on an embedment that the file does not give."),
    },
    "Analysis in service": {
        "service-not-validated": _warning(
            "Long-term deflections and crack widths are not validated against FRP beams."
        ),
        "service-shear-failure": _warning("The beam may fail in shear under its service loads."),
        "high-service-moment": _warning(
            "The service loads take far more of the flexural strength than is normal."
        ),
        "high-sustained-stress": _warning(
            "The sustained stress in the concrete is beyond the range of linear creep."
        ),
        "sensitive-to-cracking": _warning(
            "The result would change much if the concrete cracked at a lower stress."
        ),
        "creep-conditions-assumed": _note(
            "The conditions or the duration of creep and shrinkage were assumed."
        ),
        "creep-extrapolated": _warning("The equations for creep and shrinkage are used outside their range."),
        "crack-width-bars-not-elastic": _warning(
            "The bars yield or rupture in service, so cracks would be wider than is given."
        ),
        "crack-width-flange-without-bars": _warning(
            "Cracks in a flange are wider beyond its bars than is given."
        ),
    },
    "Code checks": {
        "check-not-made": _warning("A check could not be made, so the beam does not pass."),
        "combinations-dropped": _warning("The file's load combinations replace some of the code's."),
        "vehicle-under-building-code": _warning(
            "A bridge vehicle takes a building code's factor on live load."
        ),
        "fatigue-load-assumed": _warning(
            "There is no standard vehicle, so fatigue takes a share of the file's live load."
        ),
        "steel-not-counted": _warning(
            "Steel bars or stirrups are outside the code's scope, and are not counted."
        ),
        "low-bar-modulus": _warning("The bars are softer than the code requires."),
        "low-bend-strength": _warning(
            "The assumed strength of the stirrups' bends is less than the code's standard for bars asks."
        ),
        "concrete-strength-range": _warning(
            "The concrete's strength may be outside the range that the code covers."
        ),
        "deep-region": _warning(
            "A concentrated load near a support makes a deep region, which is checked as a slender beam."
        ),
        "wide-support": _warning(
            "A support is wider than a tenth of a span, so the moment at its face may be higher."
        ),
        "very-thick-bar": _warning("A bar is so thick that its area may stand for several bars."),
        "wide-stirrup-legs": _warning("The stirrup legs are further apart across the web than is usual."),
        "strength-below-cracking": _warning(
            "With a flange in tension, the design strength is less than the cracking moment."
        ),
        "large-cut-off": _warning("Over half the bars of a face stop at one place in tension."),
        "lap-at-peak-moment": _warning("Bars are lapped over a peak of the moment."),
        "overlap-shorter-than-lap": _warning(
            "Bars overlap by less than a lap, and are checked as bars that stop."
        ),
        "integrity-not-met": _warning(
            "The bottom bars do not meet the code's requirement for structural integrity."
        ),
        "embedment-relies-on-spare-area": _warning(
            "An embedment passes only because the bars have area to spare."
        ),
        "embedment-beyond-support": _warning("The bars run past the far face of their support."),
        "uneven-bar-spacing": _warning("The bars of a slab cannot all keep their given spacings in one row."),
        "bars-in-stirrup-bends": _warning(
            "The corner bars of a full row stand in the stirrups' bends, further from the face."
        ),
        "bar-rows-out-of-line": _warning(
            "The bars of an inner row cannot all stand in line with those of the outer row."
        ),
        "bars-beyond-spread": _warning(
            "Bars are placed outside their given spread, as each bend of a stirrup needs a bar."
        ),
        "cover-less-than-given": _warning("Some bars or stirrups have less cover than the section's."),
        "hook-does-not-fit": _warning("A hook does not fit upright in the section or in its flange."),
    },
    "Axial force with bending": {
        "no-design-diagram": _warning("The code gives no design interaction diagram for this section."),
        "spiral-counted-as-ties": _warning(
            "The spiral does not meet the code's rules, and counts only as ties."
        ),
        "bars-partly-developed": _warning(
            "Some bars stop within their development length, and count for part of their area."
        ),
        "bars-too-close": _warning(
            "The bars are closer than the code allows, or leave too little cover at the sides."
        ),
        "ties-do-not-fit": _warning("The ties do not fit round the bars with their cover."),
        "column-rules-not-met": _warning(
            "If the member is a column or a pile, it breaks the code's detailing rules."
        ),
    },
    "Design": {
        "designed-as-slab": _warning(
            "The file does not say whether the member is a beam or a slab, and it is designed as a slab."
        ),
        "grade-assumed": _warning("The file names no grade of FRP, so one was assumed."),
        "steel-replaced": _warning("The file's steel bars or stirrups are replaced by FRP."),
        "embedment-kept": _warning("Embedments that an earlier design may have chosen are kept as given."),
        "embedment-dropped": _warning("Embedments that are not at a supported end are dropped."),
        "flange-too-thin-for-links": _warning(
            "No link can be bent in a flange, so the main bars stay in the web."
        ),
        "close-secondary-bars": _warning("The side bars or the flange bars stand very close together."),
        "transverse-bars-at-one-face": _warning(
            "The transverse bars are at one face only, so the other face needs tie bars."
        ),
    },
    "Bar schedules": {
        "schedule-fails-check": _warning("The scheduled bars do not pass the code check."),
        "schedule-not-checked": _warning(
            "The code check was refused, so the scheduled bars are not checked."
        ),
        "not-in-schedule": _warning(
            "Some bars or stirrups that are needed, or were given, are not in the schedule."
        ),
        "check-requirement": _warning("The code check has a requirement that the schedule does not show."),
        "bar-size-missing": _warning("Some bars have an area but no size, so they cannot be ordered yet."),
        "quantities-per-strip": _warning("The quantities are those of one strip of a slab."),
        "cover-assumed": _warning("The file gives no cover, so it was worked out from the bars' depths."),
        "embedment-assumed": _warning(
            "The file gives no embedment at a support, so there is assumed to be room for one."
        ),
        "laps-added": _warning(
            "Bars that are longer than the stock length were given laps that are not in the file."
        ),
        "secondary-laps-assumed": _note(
            "The laps of side, flange and transverse bars are of an assumed length."
        ),
        "laps-too-close": _warning("The added laps leave less than the least gap between bars."),
        "longer-than-stock": _warning(
            "Some bars are longer than the stock length, and pass only in one piece."
        ),
        "bars-do-not-fit": _warning("The bars of a row do not fit across the section."),
        "bars-outside-stirrups": _warning("Some main bars do not lie inside the stirrups."),
        "hanger-bars-missing": _warning("The stirrups have fewer than two bars in the bends of one face."),
        "hook-meets-bars": _warning("An upright hook would run into the bars of the far face."),
        "stirrup-too-small-to-bend": _warning(
            "A side of a stirrup is shorter than its two bends, so it cannot be made."
        ),
        "stirrup-tails-too-long": _warning(
            "The tails of a stirrup are longer than the section inside its cover."
        ),
        "flange-links-added": _warning(
            "Links round the bars in a flange are scheduled, and are not checked."
        ),
        "flange-link-meets-bars": _warning("A link in a flange would run into some bars."),
    },
    "Batches, sweeps, reliability and validation": {
        "interrupted": _warning("The run was stopped early, and the result holds only what was finished."),
        "rows-with-errors": _warning("Some rows of a table, or cases of a sweep, could not be run."),
        "more-notices": _warning("There are more notices than are listed."),
        "totals-incomplete": _warning("Some rows have no design, so the totals leave them out."),
        "quantity-column-missing": _warning(
            "No column gives the number of like beams, so each row counts as one."
        ),
        "varied-key-has-no-effect": _warning("A key that the sweep varies changes nothing in its table."),
        "scatter-assumed": _warning(
            "The scatter of each input is assumed unless the file sets it, and the bars do not age."
        ),
        "model-error-assumed": _warning(
            "The flexural model error of rectangular compression zones is used for another shape."
        ),
        "failure-too-remote": _warning("Failure is too unlikely for its probability to be estimated."),
        "study-interpreted": _warning("Some tests take the name of their study from a row above them."),
        "stirrups-assumed-absent": _warning(
            "No column describes stirrups, so the tested members are taken to have none."
        ),
        "tests-not-flexural": _warning(
            "Some flexural tests failed in shear or bond, and are kept in the statistics."
        ),
        "failure-mode-unclear": _warning(
            "Some reported failure modes are not plainly crushing or rupture, and are not judged."
        ),
    },
}
NOTICE_KINDS = {id: kind for kinds in KINDS_BY_TOPIC.values() for id, kind in kinds.items()}

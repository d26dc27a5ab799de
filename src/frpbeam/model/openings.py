"""The words that open a kind of warning. Warnings are plain text in every result, so these are their ids."""

LEFT_OUT = "Left out"
STOPPED = "Stopped before failure"
EXTRAPOLATED = "Shown outside the range"
UNTESTED = "Outside the tested range"
ASSUMED = "Assumed"
FAILS = "Fails:"
NO_DESIGN = "No design:"

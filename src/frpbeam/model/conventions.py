"""The names and signs of sagging and hogging, and the tolerance within which two places are the same."""

SAME_PLACE = 1e-3  # mm; places closer than this are one, so mixed units leave no slivers
SAGGING, HOGGING = "sagging", "hogging"
BENDINGS = (SAGGING, HOGGING)
SIGN = {SAGGING: 1.0, HOGGING: -1.0}
FACE = {SAGGING: "bottom", HOGGING: "top"}  # the face in tension

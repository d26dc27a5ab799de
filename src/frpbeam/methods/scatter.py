"""How far tests fall from the nonlinear strength. A test keeps these equal to what `validate` measures."""

import math

# Of ln(test/predicted), over the consistent flexural tests of the shipped database.
LOG_MEAN, LOG_DEVIATION, COUNT = -0.0709, 0.1457, 66
MEAN = math.exp(LOG_MEAN + LOG_DEVIATION**2 / 2)
COV = math.sqrt(math.expm1(LOG_DEVIATION**2))
CONFIDENCE = 0.9
_STUDENT_T = 1.669
INTERVAL = tuple(
    math.exp(LOG_MEAN + side * _STUDENT_T * LOG_DEVIATION * (1 + 1 / COUNT) ** 0.5) for side in (-1, 1)
)

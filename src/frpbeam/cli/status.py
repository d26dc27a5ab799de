"""Exit statuses. Scripts read 0 and 1 as a verdict, so no mishap may give either."""

DONE = 0
FAILED = 1  # a check failed, or no design exists
BAD_INPUT = 2
NOT_CONVERGED = 3
WORKERS_LOST = 4
UNEXPECTED = 5
INTERRUPTED = 130

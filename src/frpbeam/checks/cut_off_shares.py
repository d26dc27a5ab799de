"""The shares of a face's bars that may stop or must go on, for the checks and the design search alike."""

LEAST_SHARE_INTO_SIMPLE_SUPPORT = 1 / 3  # of a span's bottom bars: KDS 14 20 52, 4.4.2(1)
LEAST_SHARE_INTO_CONTINUOUS_SUPPORT = 1 / 4  # likewise
LEAST_SHARE_PAST_INFLECTION = 1 / 3  # of the top bars at a support: KDS 14 20 52, 4.4.3(3)
MOST_SHARE_CUT_IN_TENSION = 0.5  # at one place. Only some codes set this limit, but every design keeps to it
CLOSE_STIRRUPS_LENGTH = 0.75  # times d, along a bar that stops in tension: KDS 14 20 52, 4.4.1(6)

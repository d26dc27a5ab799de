"""Lengths in whole steps."""

import math


def rounded_up(length: float, step: float) -> float:
    return math.ceil(length / step - 1e-6) * step


def rounded_down(length: float, step: float) -> float:
    return math.floor(length / step + 1e-6) * step

"""Crack widths under a moment that a test gives directly, with no analysis of the member."""

import numpy as np

import frpbeam
from frpbeam.analysis.service.crack_widths import crack_widths
from frpbeam.mechanics.member.statics import Grid
from frpbeam.methods import terms
from frpbeam.reinforcement.cage import cage_of

ACI = "aci-440.1r-06"


def grid_of(document):
    """Return the grid of a beam whose bars have their real places."""
    return Grid(cage_of(frpbeam.load(document)).counted)


def widths(document, moment, side=0, share=1.0):
    """Return the crack widths under a uniform moment in kN·m, of which `share` is sustained."""
    grid = grid_of(document)
    full = np.zeros((2, len(grid.dx)))
    full[side] = moment * 1e6
    return crack_widths(grid, full, share * full, full > 0)


def steps(crack):
    """Return the value of each step of a crack width's equation, by its symbol."""
    return {term.name: float(term) for term in terms.steps(crack.working())}

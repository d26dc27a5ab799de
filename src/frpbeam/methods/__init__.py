"""Published equations of strength, deflection and crack width. Importing a module registers its methods."""

from frpbeam.methods import aci, csa
from frpbeam.methods.cracking import crack_width
from frpbeam.methods.deflection import csa as csa_deflection
from frpbeam.methods.deflection import inertia
from frpbeam.methods.flexure import balendran, eurocode, kara_ashour, xue
from frpbeam.methods.shear import mcft

__all__ = [
    "aci",
    "balendran",
    "crack_width",
    "csa",
    "csa_deflection",
    "eurocode",
    "inertia",
    "kara_ashour",
    "mcft",
    "xue",
]

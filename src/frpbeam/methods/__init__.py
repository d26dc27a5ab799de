"""Published equations of strength, deflection and crack width. Importing a module registers its methods."""

from frpbeam.methods import (
    aci,
    balendran,
    crack_width,
    csa,
    csa_deflection,
    eurocode,
    inertia,
    kara_ashour,
    mcft,
    xue,
)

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

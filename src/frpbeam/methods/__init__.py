"""Published capacity, shear and deflection equations. Importing a module here registers its methods."""

from . import aci, balendran, csa, csa_deflection, eurocode, inertia, kara_ashour, mcft, xue

__all__ = ["aci", "balendran", "csa", "csa_deflection", "eurocode", "inertia", "kara_ashour", "mcft", "xue"]

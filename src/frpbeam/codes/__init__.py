"""The design codes. Importing a module here registers its codes."""

from frpbeam.codes.aci import aci_440_1r, aci_440_11
from frpbeam.codes.csa import csa_s806
from frpbeam.codes.kds import kds_14_20_68, kds_24_50_05

__all__ = ["aci_440_1r", "aci_440_11", "csa_s806", "kds_14_20_68", "kds_24_50_05"]

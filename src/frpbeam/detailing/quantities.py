"""The weight, the price and the printed size of bars."""

from typing import NamedTuple

from frpbeam.model.bars import Material
from frpbeam.model.catalogue import DENSITY
from frpbeam.model.input.schema import DesignTable

# Unless the file gives prices, each piece and each mark is assumed to cost as much as this many kg of bar.
_PIECE_AS_KG = 0.5
_MARK_AS_KG = 3.0


class Prices(NamedTuple):
    """The prices by which designs are compared, in any one currency."""

    per_kg: float  # of straight bar
    bent_premium: float  # the share of that price which is added for a bent bar
    piece: float  # added for each bar or stirrup
    mark: float  # added for each different mark

    @classmethod
    def of(cls, settings: DesignTable) -> "Prices":
        """Return the prices of a file's [design] table, with defaults for those that it leaves out."""
        per_kg, piece, mark = settings.price_per_kg, settings.piece_price, settings.mark_price
        if piece is None:
            piece = _PIECE_AS_KG * per_kg
        if mark is None:
            mark = _MARK_AS_KG * per_kg
        return cls(per_kg, settings.bent_premium, piece, mark)

    def of_pieces(self, weight: float, count: float, is_bent: bool = False) -> float:
        """Return the price of `count` bars or stirrups that weigh `weight` kg in all.

        It is the price by weight, with a premium if `is_bent`, plus a charge for each piece. The charge for
        each different bar mark is left out.
        """
        price = weight * self.per_kg
        if is_bent:
            price *= 1 + self.bent_premium
        return price + count * self.piece


def weight_of(material: Material, area: float, length: float) -> float:
    """Return a bar's weight in kg, at its fibre's typical density. `area` is in mm², and `length` in mm."""
    return area * length * DENSITY[material.type] * 1e-9


def size_text(size: str | None, diameter: float) -> str:
    """Return the name of a bar size, such as "#5", or else its diameter in mm, such as "Ø16"."""
    return size or f"Ø{diameter:.3g}"

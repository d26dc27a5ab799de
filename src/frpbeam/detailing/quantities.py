"""The weight, the price and the printed size of bars."""

from typing import NamedTuple

from frpbeam.model.bars import Material
from frpbeam.model.catalogue import DENSITY
from frpbeam.model.input.schema import DesignTable

_PIECE, _MARK = 0.5, 3.0  # kg of bar that cost as much; assumed


class Prices(NamedTuple):
    per_kg: float
    bent_premium: float
    piece: float
    mark: float

    @classmethod
    def of(cls, settings: DesignTable) -> "Prices":
        per_kg, piece, mark = settings.price_per_kg, settings.piece_price, settings.mark_price
        return cls(
            per_kg,
            settings.bent_premium,
            _PIECE * per_kg if piece is None else piece,
            _MARK * per_kg if mark is None else mark,
        )

    def of_pieces(self, weight: float, count: float, is_bent: bool = False) -> float:
        return weight * self.per_kg * (1 + self.bent_premium * is_bent) + count * self.piece


def weight_of(material: Material, area: float, length: float) -> float:
    """In kg, at a typical density."""
    return area * length * DENSITY[material.type] * 1e-9


def size_text(size: str | None, diameter: float) -> str:
    return size or f"Ø{diameter:.3g}"

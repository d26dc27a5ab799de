"""What we assume for the codes whose text we have not seen: ACI's and CSA's."""

from frpbeam.codes.clause import RELATED, Clause
from frpbeam.codes.detailing import Detailing

AS_KDS_14_20_50 = Clause("as KDS 14 20 50", RELATED, is_borrowed=True)
AS_KDS_14_20_52 = Clause("as KDS 14 20 52", RELATED, is_borrowed=True)
AS_KDS_14_20_68 = Clause("as KDS 14 20 68", RELATED, is_borrowed=True)

# The checks of detailing that we take from the related Korean standards.
KOREAN_DETAILING_CLAUSES = {
    "bar-fit": AS_KDS_14_20_50,
    "layer-gap": AS_KDS_14_20_50,
    "bar-extension": AS_KDS_14_20_52,
    "cut-off": AS_KDS_14_20_52,
    "support-bars": AS_KDS_14_20_52,
    "embedment": AS_KDS_14_20_52,
    "flange-spread": AS_KDS_14_20_68,
    "flange-bars": AS_KDS_14_20_68,
    "side-bars": AS_KDS_14_20_68,
    "cover": AS_KDS_14_20_68,
}

# From the Korean standards, and from general practice with steel bars.
ASSUMED_DETAILING = Detailing(
    lap_factor=1.3,
    laps_in_compression=False,
    side_bars_above=450.0,
    limits_flange_spread=True,
    limits_leg_spacing=True,
    limits_share_cut_off=False,
    counts_end_embedment=True,
    anchors_straight_ends=False,
    shortens_bottom_bars_at_supports=True,
    doubts_shortened_embedment=False,
    widest_slab_spacing=300.0,
)

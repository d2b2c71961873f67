"""Colour spaces, and FFmpeg's filters that show them in sRGB."""

from typing import NamedTuple

PQ, HLG, BT2020 = 16, 18, 9
# Those of BT.709, of no statement, and of standard-definition television.
USUAL_PRIMARIES = (0, 1, 2, 4, 5, 6, 7)


class Colours(NamedTuple):
    """In the numbers of ITU-T H.273."""
    primaries: int = 1
    transfer: int = 13

    @property
    def is_hdr(self) -> bool:
        return self.transfer in (PQ, HLG)

    @property
    def is_usual(self) -> bool:
        return not self.is_hdr and self.primaries in USUAL_PRIMARIES

    def __str__(self) -> str:
        return "sRGB" if self.is_usual else {
            PQ: "HDR (PQ)", HLG: "HDR (HLG)"}.get(self.transfer, "wide gamut")

    def to_sdr(self) -> list[str]:
        """HDR's reference white, 203 nits, becomes SDR's white."""
        primaries = 1 if self.primaries in USUAL_PRIMARIES else self.primaries
        return [
            "format=gbrap16le", "setparams=colorspace=gbr:range=pc:color_trc="
            f"{self.transfer if self.is_hdr else 1}:color_primaries="
            f"{primaries}", "zscale=t=linear:npl=203", "format=gbrapf32le",
            "zscale=p=bt709",
            *["tonemap=mobius:param=0.7:desat=0"] * self.is_hdr,
            "zscale=t=bt709", "format=gbrap"]

"""Raw frames, and their formats as FFmpeg and GStreamer name them."""

from fractions import Fraction
from typing import NamedTuple

from failures import Failure

LONGEST_SIDE = 16384
LIMIT = f"the filter takes {LONGEST_SIDE} pixels a side"

# FFmpeg's formats that the filter takes as they are.
FORMATS = {
    "gray": "GRAY8", "gray16le": "GRAY16_LE", "rgb24": "RGB", "rgba": "RGBA",
    "rgba64le": "RGBA64_LE", "yuva420p": "A420", "yuva444p10le": "A444_10LE",
    **{f"yuv{full}{kind}p": name for full in ("", "j") for kind, name in
       ((420, "I420"), (422, "Y42B"), (444, "Y444"))},
    **{f"{kind}{depth}le": f"{name}_{depth}LE" for depth in (10, 12)
       for kind, name in (("yuv420p", "I420"), ("yuv422p", "I422"),
                          ("yuv444p", "Y444"), ("gbrp", "GBR"))},
    "yuv444p16le": "Y444_16LE"}


class Layout(NamedTuple):
    """What all frames of a stream have in common. Rows have no padding."""
    width: int
    height: int
    format: str = "rgba"
    tick: Fraction = Fraction(1, 1000)  # the unit of times, in seconds
    rate: Fraction = Fraction(25)  # it gives the last frame its duration
    caps: str = ""  # further fields for GStreamer, each after a comma
    turn: int = 0  # the degrees clockwise that make it upright


class Frame(NamedTuple):
    pixels: bytes
    time: int = 0  # in ticks


def check_size(width: int, height: int) -> None:
    if max(width, height) > LONGEST_SIDE:
        raise Failure(f"it is {width}x{height}, and {LIMIT}")

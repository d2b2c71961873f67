"""Photos of more than 8 bits a sample. Pillow has no mode for them, so FFmpeg
reads and writes their pixels."""

from pathlib import Path

from failures import Failure, WriteFailure
from frames import Frame, Layout
from pictures import TURNS, Picture
from tools import FFMPEG, bytes_of, install, url

TILE_WIDTH = 322


def can_read(picture: Picture) -> bool:
    """FFmpeg does not take every kind of TIFF."""
    return picture.kind != "TIFF" or (
        picture.image.mode != "CMYK"
        and TILE_WIDTH not in picture.image.tag_v2)


def read(picture: Picture, layout: Layout, filters: list[str]) -> Frame:
    """`layout` has its upright size."""
    install("video")
    if picture.orientation in TURNS:
        filters = [TURNS[picture.orientation][1], *filters]
    pixels = bytes_of([
        *FFMPEG, "-noautorotate", "-i", url(picture.file), "-frames:v", "1",
        "-vf", ",".join([*filters, f"format={layout.format}"]),
        "-f", "rawvideo", "-"])
    if len(pixels) != layout.width * layout.height * {
            "rgba": 4, "rgba64le": 8, "gray16le": 2}[layout.format]:
        raise Failure("FFmpeg cannot decode it")
    return Frame(pixels)


def write(layout: Layout, frame: Frame, path: Path, kind: str, is_grey: bool,
          has_alpha: bool) -> None:
    """`kind` is PNG or TIFF."""
    samples = (("rgb48", "rgba64"), ("gray16", "ya16"))[is_grey][has_alpha]
    options = ("-c:v png -pred mixed -pix_fmt {}be" if kind == "PNG" else
               "-c:v tiff -compression_algo deflate -pix_fmt {}le")
    bytes_of([*FFMPEG, "-f", "rawvideo", "-pix_fmt", layout.format,
              "-s", f"{layout.width}x{layout.height}", "-i", "pipe:",
              *options.format(samples).split(), "-vf", "setsar=1",
              *"-bitexact -f image2 -update 1".split(), url(path)],
             WriteFailure, frame.pixels)

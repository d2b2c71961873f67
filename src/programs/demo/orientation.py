"""Which way up a video is meant to be shown.

It reads an MP4's matrix itself, because qtdemux 1.22 gives no tag for one of
the eight orientations, nor for a matrix that also scales."""

import struct
from pathlib import Path
from typing import BinaryIO, Iterator, Optional

from PIL import Image

Turn = Image.Transpose
# GStreamer's image-orientation tag, the signs of a, b, c and d in an MP4
# track's matrix, and what makes such a frame upright.
ORIENTATIONS = (
    ("rotate-90", (0, 1, -1, 0), Turn.ROTATE_270),
    ("rotate-180", (-1, 0, 0, -1), Turn.ROTATE_180),
    ("rotate-270", (0, -1, 1, 0), Turn.ROTATE_90),
    ("flip-rotate-0", (-1, 0, 0, 1), Turn.FLIP_LEFT_RIGHT),
    ("flip-rotate-90", (0, -1, -1, 0), Turn.TRANSVERSE),
    ("flip-rotate-180", (1, 0, 0, -1), Turn.FLIP_TOP_BOTTOM),
    ("flip-rotate-270", (0, 1, 1, 0), Turn.TRANSPOSE))


def boxes(file: BinaryIO, start: int, end: int,
          names: list[bytes]) -> Iterator[int]:
    """Where the content starts of each MP4 box at a path of names."""
    while start + 16 <= end:
        file.seek(start)
        size, name, long_size = struct.unpack(">I4sQ", file.read(16))
        header = 16 if size == 1 else 8
        size = long_size if size == 1 else size or end - start
        if size < header or start + size > end:
            return
        if [name] == names:
            yield start + header
        elif name == names[0]:
            yield from boxes(file, start + header, start + size, names[1:])
        start += size


def matrix_signs(path: Path, stream_id: str) -> Optional[tuple[int, ...]]:
    with path.open("rb") as file:
        for start in boxes(file, 0, path.stat().st_size,
                           [b"moov", b"trak", b"tkhd"]):
            file.seek(start)
            header = file.read(96).ljust(96, b"\0")
            track, a, b, c, d = struct.unpack_from(
                ">20xI28x2i4x2i" if header[0] else ">12xI24x2i4x2i", header)
            if stream_id.endswith(f"/{track:03}"):
                return tuple((n > 0) - (n < 0) for n in (a, b, c, d))
    return None


def upright_turn(path: Path, stream_id: str,
                 tag: Optional[str]) -> Optional[Image.Transpose]:
    """The matrix comes first, as GStreamer 1.22 gives no tag for one that
    mirrors."""
    signs = matrix_signs(path, stream_id)
    for name, matrix, turn in ORIENTATIONS:
        if matrix == signs or (name == tag and signs is None):
            return turn
    return None

"""The chunks of PNG and WebP files, and the end of a JPEG. They hold what
Pillow does not tell or write."""

import mmap
import re
import shutil
import struct
import zlib
from pathlib import Path
from typing import IO, Iterator

PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
PNG_COLOURS = (b"gAMA", b"cHRM", b"sRGB", b"cICP", b"mDCV", b"cLLI", b"mDCv",
               b"cLLi")
PNG_TEXT = (b"tEXt", b"zTXt", b"iTXt")
Chunk = tuple[bytes, bytes]


def png_chunk(kind: bytes, data: bytes) -> bytes:
    return (struct.pack(">I", len(data)) + kind + data
            + struct.pack(">I", zlib.crc32(kind + data)))


def png_chunks(file: IO[bytes], *kinds: bytes) -> Iterator[Chunk]:
    file.seek(len(PNG_SIGNATURE))
    while len(header := file.read(8)) == 8 and header[4:] != b"IEND":
        size, kind = struct.unpack(">I4s", header)
        end = file.tell() + size + 4
        if kind in kinds:
            yield kind, file.read(size)
        file.seek(end)


def png_extras(path: Path) -> list[Chunk]:
    """Those about colours, and text other than XMP and EXIF."""
    with path.open("rb") as file:
        return [(kind, data) for kind, data
                in png_chunks(file, *PNG_COLOURS, *PNG_TEXT)
                if not data.startswith((b"XML:com.adobe", b"Raw profile"))]


def add_to_png(path: Path, extras: list[Chunk]) -> None:
    plain = path.replace(path.with_name("without-chunks"))
    with plain.open("rb") as old, path.open("wb") as new:
        new.write(old.read(33))  # the signature and IHDR
        new.writelines(png_chunk(*each) for each in extras)
        shutil.copyfileobj(old, new)
    plain.unlink()


def webp_chunk(kind: bytes, data: bytes) -> bytes:
    return kind + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)


def webp_chunks(file: IO[bytes], *kinds: bytes) -> Iterator[Chunk]:
    """It also looks inside the frames of an animation."""
    file.seek(12)
    while len(header := file.read(8)) == 8:
        kind, size = struct.unpack("<4sI", header)
        end = file.tell() + (16 if kind == b"ANMF" else size + size % 2)
        if kind in kinds:
            yield kind, file.read(size)
        file.seek(end)


def jpeg_trailer(path: Path) -> int:
    """How many bytes follow the first picture, other than padding."""
    marker = re.compile(rb"\xff[\xc0-\xcf\xd9-\xfe]")
    with path.open("rb") as file, mmap.mmap(
            file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        at = 0
        while found := marker.search(data, at):
            at = found.end()
            if found[0] == b"\xff\xd9":
                more = re.compile(rb"[^\0\xff\s]").search(data, at)
                return len(data) - at if more else 0
            at += int.from_bytes(data[at:at + 2], "big")
    return 0

"""The boxes of a HEIC or AVIF file that describe its pictures."""

import io
import struct
from pathlib import Path
from typing import IO, Iterable, Iterator

Box = tuple[bytes, bytes]


def boxes(file: IO[bytes]) -> Iterator[Box]:
    """Without the content of mdat, which is the coded pictures."""
    while len(header := file.read(8)) == 8:
        size, kind = struct.unpack(">I4s", header)
        if size == 1:
            size = int.from_bytes(file.read(8), "big") - 8
        if size < 8:
            return
        end = file.tell() + size - 8
        yield kind, b"" if kind == b"mdat" else file.read(size - 8)
        file.seek(end)


def joined(parts: Iterable[Box]) -> bytes:
    return b"".join(struct.pack(">I4s", len(data) + 8, kind) + data
                    for kind, data in parts)


def number(file: IO[bytes], size: int) -> int:
    data = file.read(size)
    if len(data) < size:
        raise ValueError("a box is cut short")
    return int.from_bytes(data, "big")


def moved(locations: bytes, by: int) -> bytes:
    """An iloc box, for data that is now further into the file."""
    table = io.BytesIO(locations)
    version, sizes, more, count = struct.unpack(">B3xBBH", table.read(8))
    offset_size, length_size, base_size = sizes >> 4, sizes % 16, more >> 4

    def shift(size: int, amount: int) -> None:
        value = number(table, size) + amount
        table.seek(-size, io.SEEK_CUR)
        table.write(value.to_bytes(size, "big"))

    for _ in range(count):
        table.read(2)
        # Other methods than 0 count from inside the meta box.
        amount = 0 if version and number(table, 2) else by
        table.read(2)
        shift(base_size, amount * (base_size > 0))
        for _ in range(number(table, 2)):
            table.read(more % 16 * (version > 0))
            shift(offset_size, amount * (base_size == 0))
            table.read(length_size)
    return table.getvalue()


class Header:
    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open("rb") as file:
            self.top = dict(boxes(file))
        self.meta = list(boxes(io.BytesIO(self.top[b"meta"][4:])))
        primary = int.from_bytes(dict(self.meta)[b"pitm"][4:], "big")
        inner = dict(boxes(io.BytesIO(dict(self.meta)[b"iprp"])))
        self.properties = list(boxes(io.BytesIO(inner[b"ipco"])))
        # It lists, for each picture, the places of its properties.
        self.table = inner[b"ipma"]
        table = io.BytesIO(self.table)
        version, flags, count = struct.unpack(">B2xBI", table.read(8))
        self.width = 1 + flags % 2
        for _ in range(count):
            item = number(table, 4 if version else 2)
            self.at = table.tell()
            # The top bit of each says whether it is essential.
            places = [number(table, self.width) % (1 << 8 * self.width - 1)
                      for _ in range(number(table, 1))]
            if item == primary:
                self.primary = [self.properties[place - 1]
                                for place in places if place]
                return
        raise ValueError("there is no primary picture")

    def add_to_primary(self, new: Box) -> None:
        """For a file that libheif wrote, where meta comes before mdat."""
        table = bytearray(self.table)
        end = self.at + 1 + self.width * table[self.at]
        table[end:end] = (len(self.properties) + 1).to_bytes(self.width, "big")
        table[self.at] += 1
        changed = {
            b"iprp": joined([(b"ipco", joined([*self.properties, new])),
                             (b"ipma", bytes(table))]),
            b"iloc": moved(dict(self.meta)[b"iloc"],
                           len(joined([new])) + self.width)}
        old = self.top[b"meta"]
        meta = old[:4] + joined((kind, changed.get(kind, data))
                                for kind, data in self.meta)
        self.path.write_bytes(self.path.read_bytes().replace(
            joined([(b"meta", old)]), joined([(b"meta", meta)]), 1))

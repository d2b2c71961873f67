"""HEIC and AVIF photos, by way of PNG and the programs of libheif and
libavif."""

import contextlib
import re
import struct
from pathlib import Path
from typing import Iterator, NamedTuple, Optional

from boxes import Box, Header
from colours import Colours
from failures import Failure, WriteFailure
from frames import check_size
from tools import install, output_of

# By bytes 4 to 11 of the file.
BRANDS = {b"ftypheic": "HEIC", b"ftypheix": "HEIC", b"ftypmif1": "HEIF",
          b"ftypavif": "AVIF"}


class Coding(NamedTuple):
    """How a photo of any format is stored."""
    bits: int = 8
    chroma: str = "4:4:4"
    is_lossless: bool = True
    colours: Colours = Colours()


def brand_of(path: Path) -> Optional[str]:
    with path.open("rb") as file:
        return BRANDS.get(file.read(12)[4:])


@contextlib.contextmanager
def reading_header(failure: type[Failure]) -> Iterator[None]:
    try:
        yield
    except (LookupError, StopIteration, ValueError, struct.error) as error:
        raise failure("its header is damaged, or names no HEVC or AV1 "
                      "picture") from error


def colours_of(header: Header) -> list[Box]:
    """The properties that give the primary picture's colours. If it has none,
    its tiles have them."""
    return (header.primary if b"colr" in dict(header.primary)
            else header.properties)


def nclx_of(properties: list[Box]) -> Optional[tuple[int, ...]]:
    """The colour primaries, transfer and matrix, if they are stated."""
    return next((struct.unpack_from(">4x3H", data) for kind, data in properties
                 if kind == b"colr" and data.startswith(b"nclx")), None)


def bypasses_quantizer(config: bytes) -> bool:
    """transquant_bypass_enabled_flag, from the picture parameter set in an
    hvcC box."""
    found = re.search(rb"(?s)[\x22\xa2\x62]\0\x01\0.\x44\x01(.+)", config)
    if not found:
        return False
    bits = "".join(f"{byte:08b}" for byte in found[1])
    at = 0
    # The fields before it: an Exp-Golomb code, a bit, or a bit and then a code
    # if that is set.
    for field in "ggbbbbbbbgggbb?ggbbb":
        if field != "g":
            at += 1
        if field == "g" or field == "?" and bits[at - 1] == "1":
            at += 2 * (bits.index("1", at) - at) + 1
    return bits[at] == "1"


def read_header(path: Path) -> tuple[Coding, list[str]]:
    """Also names what the file holds beside the picture and its alpha."""
    with reading_header(Failure):
        header = Header(path)
        # The primary picture's tiles may have what it lacks.
        found = header.primary + header.properties
        for kind, data in found:
            if kind == b"ispe":
                check_size(*struct.unpack_from(">4xII", data))
        kind, data = next(each for each in found
                          if each[0] in (b"hvcC", b"av1C"))
        if kind == b"hvcC":
            bits, chroma = 8 + data[17] % 8, (0, 0, 2, 4)[data[16] % 4]
        else:
            bits = 8 + 2 * (data[2] >> 6 & 1) + 2 * (data[2] >> 5 & 1)
            chroma = (4, 4, 2, 0)[data[2] >> 2 & 3]
        primaries, transfer, matrix = nclx_of(colours_of(header)) or (1, 13, 6)
        # An AVIF is coded as RGB only to avoid loss.
        is_lossless = (bypasses_quantizer(data) if kind == b"hvcC"
                       else matrix == 0)
    extras = ["a depth map, matte or HDR gain map"] * (
        b"tmap" in header.top[b"meta"] or any(
            kind == b"auxC" and not re.search(b"alpha|auxid:1", data)
            for kind, data in found))
    extras += ["a video clip"] * bool({b"moov", b"mpvd"} & set(header.top))
    return Coding(bits, {0: "4:2:0", 2: "4:2:2", 4: "4:4:4"}[chroma],
                  is_lossless, Colours(primaries, transfer)), extras


def profiles(properties: list[Box]) -> list[bytes]:
    return [data[4:] for kind, data in properties
            if kind == b"colr" and data.startswith((b"prof", b"rICC"))]


def blank_profile(size: int) -> bytes:
    """An ICC header, which ends in the D50 white point, and no tags."""
    return struct.pack(">I4xB3x12s12x4s28x3I", size, 2, b"mntrRGB XYZ ",
                       b"acsp", 0xF6D6, 0x10000, 0xD32D).ljust(size, b"\0")


def decode(source: Path, folder: Path) -> tuple[Path, Optional[bytes], int]:
    """The primary picture as an upright PNG, its ICC profile, and how many
    pictures there are. heif-convert fails on profiles that libpng dislikes,
    such as the commonest one for sRGB, so it gets a copy with blank ones."""
    install("heif")
    header, data = Header(source), source.read_bytes()
    for each in set(profiles(header.properties)):
        data = data.replace(each, blank_profile(len(each))[:len(each)])
    # It goes by the ending of the name.
    path = folder / f"blank{source.suffix}"
    path.write_bytes(data)
    profile = next(iter(profiles(colours_of(header))), None)
    listed = re.findall(r"(?m)^image: .*", output_of(["heif-info", path]))
    output_of(["heif-convert", path, folder / "out.png"])
    if len(listed) < 2:
        return folder / "out.png", profile, 1
    primary = ["primary" in line for line in listed].index(True)
    return folder / f"out-{primary + 1}.png", profile, len(listed)


def encode(png: Path, path: Path, kind: str, coding: Coding) -> None:
    """Debian 12's heif-enc aborts on an AVIF of 10 bits, so avifenc writes
    AVIF."""
    install("heif")
    bits = 8 if coding.bits == 8 else 10 if coding.bits <= 10 else 12
    is_rgb = coding.is_lossless and kind == "AVIF"
    chroma = "444" if is_rgb else coding.chroma.replace(":", "")
    primaries, transfer = coding.colours
    # For a HEIC, Debian 12's heif-enc uses BT.601 whatever it is told.
    matrix = 0 if is_rgb else 6
    if kind == "AVIF":
        command = (f"avifenc --jobs all --depth {bits} --yuv {chroma} --cicp "
                   f"{primaries}/{transfer}/{matrix} "
                   + ("--lossless" if coding.is_lossless else
                      "--min 0 --max 12 --minalpha 0 --maxalpha 0"))
    else:
        command = (f"heif-enc -p chroma={chroma} "
                   f"--matrix_coefficients={matrix} "
                   + ("-L" if coding.is_lossless else "-q 80")
                   + f" -b {bits}" * (bits > 8)
                   + (f" --colour_primaries={primaries} --enable-two-colr-"
                      f"boxes --transfer_characteristic={transfer}")
                   * (not coding.colours.is_usual))
    output_of([*command.split(), "-o", path.absolute(), png.absolute()],
              WriteFailure)
    if not coding.colours.is_usual:
        # Debian 12's heif-enc does not state them in a HEIC's header.
        with reading_header(WriteFailure):
            header = Header(path)
        if not nclx_of(header.primary):
            header.add_to_primary((b"colr", struct.pack(
                ">4s3HB", b"nclx", primaries, transfer, matrix, 0x80)))

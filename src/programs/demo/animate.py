"""Writing a GIF, PNG or WebP animation, a frame at a time. Pillow's writers
hold all frames in memory, so it only codes each one, and they are joined here.
"""

import struct
from pathlib import Path
from typing import IO, Iterable, Iterator, NamedTuple

from PIL import GifImagePlugin, Image, ImageChops

import chunks
from failures import WriteFailure
from formats import ANIMATIONS, ending
from frames import Frame, Layout
from pictures import encoded, image_of


class Playback(NamedTuple):
    frames: int
    plays: int = 0  # 0 is for ever
    has_alpha: bool = False
    is_lossless: bool = True


class Patch(NamedTuple):
    """The part of a frame that replaces the one before."""
    image: Image.Image
    corner: tuple[int, int]
    delay: int  # in milliseconds


def patches(layout: Layout, frames: Iterable[Frame], step: int,
            whole: bool) -> Iterator[Patch]:
    """Delays are multiples of `step`, and their rounding does not add up."""
    def milliseconds(ticks: int, more: float = 0) -> int:
        return round((ticks * layout.tick + more) * 1000 / step) * step

    def delayed(end: int) -> Patch:
        # Browsers slow down a frame of 10 ms or less.
        return Patch(part, corner, max(end - clock, 10 + step))

    rest = iter(frames)
    frame = next(rest)
    part = shown = image_of(layout, frame)
    corner, clock = (0, 0), milliseconds(frame.time)
    for frame in rest:
        yield (patch := delayed(milliseconds(frame.time)))
        clock += patch.delay
        part = image = image_of(layout, frame)
        if not whole:
            # Seen as CMYK, a change in any of the four bands counts.
            change = ImageChops.difference(image, shown).tobytes()
            left, top, right, bottom = Image.frombuffer(
                "CMYK", image.size, change, "raw", "CMYK", 0, 1
            ).getbbox() or (0, 0, 1, 1)
            corner = left - left % 2, top - top % 2  # as WebP needs
            part, shown = image.crop((*corner, right, bottom)), image
    yield delayed(milliseconds(frame.time, float(1 / layout.rate)))


def write_gif(file: IO[bytes], layout: Layout, frames: Iterable[Frame],
              playback: Playback) -> None:
    file.write(b"GIF89a" + struct.pack("<HHB8x", *layout[:2], 0xF0))
    if playback.plays != 1:
        file.write(b"!\xff\x0bNETSCAPE2.0\x03\x01"
                   + struct.pack("<Hx", max(playback.plays - 1, 0)))
    # A clear pixel shows the frame before, unless all of that is disposed of.
    for image, corner, delay in patches(layout, frames, 10,
                                        playback.has_alpha):
        indexed = image.convert("RGB").quantize(256 - playback.has_alpha)
        options = {"disposal": 1}
        if playback.has_alpha:
            options = {"disposal": 2, "transparency": 255}
            indexed.putpalette(bytes(indexed.getpalette() or []).ljust(768))
            indexed.paste(255, mask=image.getchannel("A").point(
                lambda alpha: 255 * (alpha < 128)))
        parts = GifImagePlugin.getdata(indexed, corner, duration=delay,
                                       include_color_table=True, **options)
        file.writelines(parts)
        parts.clear()  # Pillow leaves them to the cycle collector
    file.write(b";")


def write_png(file: IO[bytes], layout: Layout, frames: Iterable[Frame],
              playback: Playback) -> None:
    def write(kind: bytes, data: bytes) -> None:
        file.write(chunks.png_chunk(kind, data))

    file.write(chunks.PNG_SIGNATURE)
    write(b"IHDR", struct.pack(">IIBB3x", *layout[:2], 8,
                               6 if playback.has_alpha else 2))
    write(b"acTL", struct.pack(">II", playback.frames, playback.plays))
    for i, (image, corner, delay) in enumerate(
            patches(layout, frames, 1, False)):
        fraction = (delay, 1000) if delay < 65536 else (delay // 10, 100)
        write(b"fcTL", struct.pack(">5I2H2x", max(2 * i - 1, 0), *image.size,
                                   *corner, *fraction))
        still = encoded(image if playback.has_alpha else image.convert("RGB"),
                        "PNG")
        data = b"".join(part for _, part in chunks.png_chunks(still, b"IDAT"))
        if i:
            write(b"fdAT", struct.pack(">I", 2 * i) + data)
        else:
            write(b"IDAT", data)
    write(b"IEND", b"")


def write_webp(file: IO[bytes], layout: Layout, frames: Iterable[Frame],
               playback: Playback) -> None:
    def numbers(*values: int) -> bytes:
        return b"".join(value.to_bytes(3, "little") for value in values)

    file.write(b"RIFF\0\0\0\0WEBP" + chunks.webp_chunk(
        b"VP8X", struct.pack("<I", 0x12 if playback.has_alpha else 0x02)
        + numbers(layout.width - 1, layout.height - 1))
        + chunks.webp_chunk(b"ANIM", struct.pack("<4xH", playback.plays)))
    for image, (left, top), delay in patches(layout, frames, 1, False):
        still = encoded(image, "WEBP", quality=95, exact=True,
                        lossless=playback.is_lossless)
        file.write(chunks.webp_chunk(b"ANMF", numbers(
            left // 2, top // 2, image.width - 1, image.height - 1, delay)
            + b"\x02"  # it is not blended
            + b"".join(chunks.webp_chunk(*each) for each in
                       chunks.webp_chunks(still, b"ALPH", b"VP8 ", b"VP8L"))))
    size = file.tell()
    file.seek(4)
    file.write(struct.pack("<I", size - 8))


def write_animation(layout: Layout, frames: Iterable[Frame], path: Path,
                    playback: Playback) -> None:
    write = {"GIF": write_gif, "PNG": write_png, "WEBP": write_webp}[
        ANIMATIONS[ending(path)]]
    try:
        with path.open("wb") as file:
            write(file, layout, frames, playback)
    except (ValueError, OverflowError, struct.error) as error:
        raise WriteFailure(f"the format cannot hold it: {error}") from error

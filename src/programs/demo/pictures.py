"""Reading pictures and animations.

Pillow does this, because GStreamer's decoders garble 4:1:1 JPEG and 16-bit
RGB PNG, and do not notice when a picture is cut short.
"""

import contextlib
import io
import warnings
from pathlib import Path
from typing import Iterator, Optional

from PIL import Image, ImageCms, ImageOps, ImageSequence

from pipeline import Failure, Frame

FORMATS = ("JPEG", "PNG", "WEBP", "GIF", "TIFF", "BMP", "PPM", "JPEG2000",
           "ICO", "PCX", "SGI", "TGA")
MILLISECOND = 1_000_000


@contextlib.contextmanager
def decoding() -> Iterator[None]:
    """Pillow's decoders raise errors of many types on a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except Exception as error:
        raise Failure(str(error) or "it is damaged") from error


def open_picture(path: Path) -> Optional[Image.Image]:
    """None if the file is not one of these pictures."""
    with decoding():
        try:
            # TGA has no signature, so other files can pass for it.
            tga = path.suffix.lower() == ".tga"
            return Image.open(path, formats=FORMATS if tga else FORMATS[:-1])
        except Image.UnidentifiedImageError:
            return None


def count_frames(picture: Image.Image) -> int:
    with decoding():
        return int(getattr(picture, "n_frames", 1))


def is_animation(picture: Image.Image) -> bool:
    return (picture.format in ("GIF", "PNG", "WEBP")
            and count_frames(picture) > 1)


def rgb_profile(picture: Image.Image) -> Optional[bytes]:
    """The ICC profile, if it still applies to the picture as RGBA."""
    profile = picture.info.get("icc_profile") or b""
    # These bytes of an ICC header name the colour space.
    return profile if profile[16:20] == b"RGB " else None


def upright_rgba(picture: Image.Image) -> Image.Image:
    with decoding():
        picture.load()
        image = picture
        if picture.format != "TIFF":  # Pillow turns TIFF as it loads it
            image = ImageOps.exif_transpose(picture) or picture
        profile = picture.info.get("icc_profile") or b""
        if image.mode == "F":
            raise Failure("floating-point samples are not supported")
        if image.mode.startswith("I"):
            return from_deep_grey(image)
        if image.mode == "CMYK" and profile[16:20] == b"CMYK":
            image = ImageCms.profileToProfile(
                image, io.BytesIO(profile), ImageCms.createProfile("sRGB"),
                outputMode="RGB") or image
        return image.convert("RGBA")


def from_deep_grey(image: Image.Image) -> Image.Image:
    """Scales 16 bits to 8, where `convert` would clip them."""
    clear = image.info.get("transparency")
    deep = image.convert("I")
    if deep.point(lambda n: n / 65536).getbbox():
        raise Failure("32-bit samples are not supported")
    grey = deep.point([(n + 128) // 257 for n in range(65536)], "L")
    alpha = deep.point([255 * (n != clear) for n in range(65536)], "L")
    return Image.merge("RGBA", (grey, grey, grey, alpha))


def decode_frame(data: bytes) -> Image.Image:
    with decoding():
        return upright_rgba(Image.open(io.BytesIO(data), formats=FORMATS))


def animation_frames(picture: Image.Image) -> Iterator[Frame]:
    start = 0
    with decoding():
        for page in ImageSequence.Iterator(picture):
            image = upright_rgba(page)
            # Browsers show a frame of 10 ms or less for 100 ms.
            delay = page.info.get("duration", 0)
            duration = round((delay if delay > 10 else 100) * MILLISECOND)
            yield Frame(image, start, duration)
            start += duration

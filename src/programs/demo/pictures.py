"""Reading and writing pictures and animations, with Pillow."""

import contextlib
import io
import warnings
from fractions import Fraction
from pathlib import Path
from typing import Any, Iterator, Optional

from PIL import Image, ImageCms, ImageOps, ImageSequence

import heif
from failures import Failure, WriteFailure
from frames import Frame, Layout
from report import note

FORMATS = ("JPEG", "PNG", "WEBP", "GIF", "TIFF", "BMP", "PPM", "JPEG2000",
           "ICO", "PCX", "SGI", "TGA")
ANIMATED = (".gif", ".png", ".apng", ".webp")
# The EXIF tags that say how pixels are stored, among them the orientation.
STORAGE_TAGS = (*range(254, 267), 273, 274, 277, 278, 279, 284, 317, 320,
                *range(322, 326), 338, 339, 347, 530, 34675)

EXIF_TABLES = (0x8769, 0x8825)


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
        if heif.brand_of(path):
            return heif.read(path)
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


def profile_of(picture: Image.Image,
               space: bytes = b"RGB ") -> Optional[bytes]:
    """Its ICC profile, if that is for this colour space."""
    profile = picture.info.get("icc_profile") or b""
    # These bytes of an ICC header name the colour space.
    return profile if profile[16:20] == space else None


def upright_rgba(picture: Image.Image) -> Image.Image:
    with decoding():
        picture.load()
        image = picture
        if picture.format not in ("TIFF", "HEIF"):  # these are turned already
            image = ImageOps.exif_transpose(picture) or picture
        if image.mode == "F":
            raise Failure("floating-point samples are not supported")
        if image.mode.startswith("I"):
            return from_deep_grey(image)
        if image.mode == "CMYK" and (profile := profile_of(picture, b"CMYK")):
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


def animation_frames(picture: Image.Image) -> tuple[Layout, Iterator[Frame]]:
    def frames() -> Iterator[Frame]:
        with decoding():
            for i, page in enumerate(ImageSequence.Iterator(picture)):
                yield Frame(upright_rgba(page).tobytes(), sum(delays[:i]))

    delays = []
    with decoding():
        for page in ImageSequence.Iterator(picture):
            width, height = upright_rgba(page).size
            # Browsers show a frame of 10 ms or less for 100 ms.
            delay = round(page.info.get("duration", 0))
            delays.append(delay if delay > 10 else 100)
    return Layout(width, height, rate=Fraction(1000, delays[-1])), frames()


def image_of(layout: Layout, frame: Frame) -> Image.Image:
    return Image.frombytes("RGBA", (layout.width, layout.height), frame.pixels)


def without_idle_alpha(image: Image.Image) -> Image.Image:
    is_opaque = image.getchannel("A").getextrema() == (255, 255)
    return image.convert("RGB") if is_opaque else image


def over_grey(image: Image.Image) -> Image.Image:
    if image.getchannel("A").getextrema() == (255, 255):
        return image
    note("transparent parts are shown over grey")
    return Image.alpha_composite(Image.new("RGBA", image.size, "grey"), image)


def is_picture_name(path: Path) -> bool:
    suffix = path.suffix.lower()
    return (suffix in heif.SUFFIXES
            or Image.registered_extensions().get(suffix) in FORMATS)


def is_lossless(picture: Image.Image) -> bool:
    """Pillow does not say which kind a WebP is. Lossy data has this chunk."""
    if picture.format == "WEBP":
        return b"VP8 " not in Path(picture.filename).read_bytes()
    return picture.format not in ("JPEG", "HEIF")


def save_like(source: Image.Image, image: Image.Image, path: Path) -> None:
    """With the source's profile and EXIF. The image is upright, so the EXIF
    loses its orientation."""
    if not is_picture_name(path):
        raise WriteFailure("a picture's name must end in .jpg or the like, "
                           "and a folder's in /")
    kind = Image.registered_extensions().get(path.suffix.lower())
    image = without_idle_alpha(over_grey(image) if kind == "JPEG" else image)
    profile = profile_of(source)
    if source.mode == "CMYK":
        note("CMYK becomes RGB")
    if source.mode in ("1", "L", "LA") or source.mode.startswith("I"):
        image = image.convert("LA" if image.mode == "RGBA" else "L")
        profile = profile_of(source, b"GRAY")
    options: dict[str, Any] = {"icc_profile": profile} if profile else {}
    if exif := source.getexif():
        for tag in STORAGE_TAGS:
            exif.pop(tag, None)
        options["exif"] = exif.tobytes()
    if path.suffix.lower() in heif.SUFFIXES:
        return heif.write(image, path, **options)
    if kind in ("JPEG", "WEBP"):
        options["quality"] = 95
    if kind == "WEBP":
        options["lossless"] = is_lossless(source)
    # Pillow cannot compress a TIFF that has EXIF.
    if kind == "TIFF" and not any(tag in exif for tag in EXIF_TABLES):
        options["compression"] = "tiff_lzw"
    if "dpi" in source.info:
        options["dpi"] = source.info["dpi"]
    image.save(path, **options)


def save_animation(source: Image.Image, layout: Layout, frames: list[Frame],
                   path: Path) -> None:
    first, *rest = (image_of(layout, frame) for frame in frames)
    delays = [b.time - a.time for a, b in zip(frames, frames[1:])]
    options = {"loop": source.info["loop"]} if "loop" in source.info else {}
    if path.suffix.lower() == ".gif":
        options["disposal"] = 2  # or transparent parts show the frame before
    first.save(path, save_all=True, append_images=rest, quality=95,
               duration=[*delays, round(1000 / layout.rate)], **options)

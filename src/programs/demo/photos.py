"""Writing a filtered photo that is otherwise like its source."""

from pathlib import Path

from PIL import Image, ImageChops, ImageStat

import deep
import heif
import metadata
from animate import Playback, write_animation
from changes import Facts, note_changes, reading_back, require_same, shape
from colours import Colours
from failures import Failure, WriteFailure
from formats import PHOTOS, ending
from frames import Frame, Layout
from pictures import (Picture, alpha_levels, decoding, encoded, image_of,
                      open_picture, over_grey, without_idle_alpha)
from report import note

HEIF = ("HEIC", "AVIF", "HEIF")
LARGEST_ERROR = 12  # of a sketch, in levels
ALPHA = ("none", "clear or opaque", "graded")


def kept_colours(source: Picture, kind: str) -> Colours:
    """What the format cannot signal is converted to sRGB, unless a profile
    describes it."""
    keeps = (kind in HEIF or kind == source.kind
             or source.profile() and not source.coding.colours.is_hdr)
    return source.coding.colours if keeps else Colours()


def is_converted(source: Picture, kind: str) -> bool:
    return not (source.coding.colours.is_usual
                or kept_colours(source, kind) == source.coding.colours)


def read_photo(source: Picture, kind: str) -> tuple[Layout, Frame, int]:
    """Its upright pixels, as deep as a file of this kind holds them, and their
    alpha_levels."""
    image = source.upright_rgba()
    layout, alpha = Layout(*image.size), alpha_levels(image)
    if is_converted(source, kind):
        frame = deep.read(source, layout, source.coding.colours.to_sdr())
    elif (source.coding.bits > 8 and kind in ("PNG", "TIFF", *HEIF)
          and deep.can_read(source)):
        layout = layout._replace(
            format="gray16le" if source.is_grey and not alpha else "rgba64le")
        frame = deep.read(source, layout, [])
    else:
        frame = Frame(image.tobytes())
    return layout, frame, alpha


def write_8_bits(source: Picture, layout: Layout, frame: Frame, path: Path,
                 kind: str, is_grey: bool) -> None:
    image = image_of(layout, frame)
    image = without_idle_alpha(
        over_grey(image) if kind in ("JPEG", "BMP") else image)
    if is_grey:
        image = image.convert("LA" if image.mode == "RGBA" else "L")
    by_kind: dict[str, dict[str, object]] = {
        "JPEG": {"quality": 95, "progressive": "progressive" in
                 source.image.info, "subsampling": source.coding.chroma},
        "WEBP": {"quality": 95, "lossless": source.coding.is_lossless,
                 "exact": True},
        "TIFF": {"compression": "tiff_lzw"}}
    options = by_kind.get(kind, {})
    if min(source.image.info.get("dpi", [0])) > 1:
        options["dpi"] = source.image.info["dpi"]
    try:
        path.write_bytes(encoded(image, kind, **options).getbuffer())
    except ValueError as error:
        raise WriteFailure(str(error)) from error


def write_photo(source: Picture, layout: Layout, frame: Frame, alpha: int,
                path: Path) -> None:
    kind = PHOTOS[ending(path)]
    plain, plain_kind = ((path.with_name("plain.png"), "PNG") if kind in HEIF
                         else (path, kind))
    is_grey = source.is_grey and kind not in ("WEBP", "GIF")
    if kind == "GIF":
        write_animation(layout, [frame], path, Playback(1, 1, alpha > 0))
    elif layout.format == "rgba":
        write_8_bits(source, layout, frame, plain, plain_kind, is_grey)
    else:
        deep.write(layout, frame, plain, plain_kind, is_grey, alpha > 0)
    if kind != "BMP":
        metadata.copy(source, plain, None if is_converted(source, kind) else
                      source.profile(b"GRAY" if is_grey else b"RGB "),
                      source.png_extras if kind == "PNG" else [])
    if kind in HEIF:
        heif.encode(plain, path, kind, source.coding if source.kind in HEIF
                    else source.coding._replace(is_lossless=False))


def picture_facts(picture: Picture, alpha: int) -> Facts:
    coding = picture.coding
    return {"the bit depth": coding.bits, "the transparency": ALPHA[alpha],
            "the colour space": "CMYK" if picture.image.mode == "CMYK"
            else str(coding.colours),
            "the chroma sampling": None if picture.is_grey else coding.chroma,
            "the coding": "lossy" if not coding.is_lossless else
            "256 colours" if picture.kind == "GIF" else "lossless"}


def note_picture_changes(source: Picture, alpha: int, result: Picture,
                         alpha_now: int) -> None:
    was = dict(picture_facts(source, alpha))
    now = picture_facts(result, alpha_now)
    # To hold more than the source does is no loss.
    if result.coding.bits > source.coding.bits:
        del was["the bit depth"]
    if result.coding.chroma > source.coding.chroma:
        del was["the chroma sampling"]
    if now["the coding"] == "lossless":
        del was["the coding"]
    if result.profile() and not source.coding.colours.is_hdr:
        del was["the colour space"]
    note_changes(was, now)
    metadata.note_losses(source, result)
    for extra in source.extras:
        note(f"{extra} is left out")


def sketch(image: Image.Image) -> Image.Image:
    """So small that lossy coding hardly changes it."""
    return image.resize((8, 8), Image.BOX).convert("RGB")


def sketch_of(layout: Layout, frame: Frame) -> Image.Image:
    if layout.format == "rgba":
        return sketch(image_of(layout, frame))
    return sketch(Image.frombytes(
        "L" if layout.format == "gray16le" else "RGBA", layout[:2],
        frame.pixels[1::2]))


def check_photo(source: Picture, size: tuple[int, int], alpha: int,
                expected: Image.Image, path: Path) -> None:
    """`expected` is a sketch of what was written."""
    with reading_back(), open_picture(path) as result:
        if not result:
            raise Failure("it is not a picture")
        image = result.upright_rgba()
        require_same(shape(size), shape(image.size))
        error = ImageStat.Stat(ImageChops.difference(expected, sketch(image)))
        # Transparent parts may have been made grey, or clear.
        if not alpha and max(error.mean) > LARGEST_ERROR:
            raise WriteFailure("it reads back as another picture")
        note_picture_changes(source, alpha, result, alpha_levels(image))


def check_comparison(path: Path) -> None:
    """It can be twice as wide as a picture that the demo opens."""
    with reading_back(), decoding(), Image.open(path) as image:
        image.verify()

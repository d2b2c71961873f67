"""Reading pictures, with Pillow."""

import contextlib
import io
import tempfile
import warnings
from pathlib import Path
from typing import Any, Iterator, Optional

from PIL import Image, ImageCms, JpegImagePlugin

import chunks
import heif
from colours import Colours
from failures import Failure
from frames import LIMIT, LONGEST_SIDE, Frame, Layout, check_size
from heif import Coding
from report import note

FORMATS = ("JPEG", "PNG", "WEBP", "GIF", "TIFF", "BMP", "PPM", "JPEG2000",
           "ICO", "PCX", "SGI", "TGA")
# By the number that Pillow gives them.
SAMPLINGS = ("4:4:4", "4:2:2", "4:2:0")
BITS_PER_SAMPLE, ORIENTATION = 258, 274
# What makes each EXIF orientation upright, for Pillow and for FFmpeg.
TURNS = {2: (Image.FLIP_LEFT_RIGHT, "hflip"),
         3: (Image.ROTATE_180, "hflip,vflip"),
         4: (Image.FLIP_TOP_BOTTOM, "vflip"),
         5: (Image.TRANSPOSE, "transpose=cclock_flip"),
         6: (Image.ROTATE_270, "transpose=clock"),
         7: (Image.TRANSVERSE, "transpose=clock_flip"),
         8: (Image.ROTATE_90, "transpose=cclock")}

Image.MAX_IMAGE_PIXELS = LONGEST_SIDE ** 2


@contextlib.contextmanager
def decoding() -> Iterator[None]:
    """Pillow's decoders raise errors of many types on a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except Image.DecompressionBombError as error:
        raise Failure(f"it is too large, and {LIMIT}") from error
    except MemoryError:
        raise
    except Exception as error:
        raise Failure(str(error) or "it is damaged") from error


class Picture:
    """A photo or an animation. `path` has a name that is safe to pass to any
    program, and `file` is what Pillow opened as `image`."""

    def __init__(self, path: Path, file: Path, image: Any) -> None:
        check_size(*image.size)
        self.path, self.file, self.image = path, file, image
        self.kind = image.format.replace("MPO", "JPEG")
        self.png_extras = chunks.png_extras(file) if self.kind == "PNG" else []
        self.coding = self.read_coding()
        pages = getattr(image, "n_frames", 1)
        self.is_animation = pages > 1 and self.kind in ("GIF", "PNG", "WEBP")
        # What the file holds beside the picture.
        self.extras = ["each page but the first"] * (
            pages > 1 and self.kind == "TIFF")
        if self.kind == "JPEG" and chunks.jpeg_trailer(file):
            self.extras.append("what follows the picture, such as a motion "
                               "clip, a preview or an HDR gain map,")
        self.orientation = 1
        # As in browsers, EXIF data that cannot be read turns nothing.
        with contextlib.suppress(Failure), decoding():
            self.orientation = int(image.getexif().get(ORIENTATION, 1))

    def read_coding(self) -> Coding:
        if self.kind == "JPEG":
            return Coding(8, SAMPLINGS[JpegImagePlugin.get_sampling(
                self.image)], is_lossless=False)
        if self.kind == "WEBP":
            with self.file.open("rb") as file:
                is_lossy = any(chunks.webp_chunks(file, b"VP8 "))
            return Coding(8, "4:2:0", False) if is_lossy else Coding()
        if self.kind == "TIFF":
            return Coding(max(8, *self.image.tag_v2.get(BITS_PER_SAMPLE, [1])))
        is_deep = (self.image.mode.startswith("I")
                   or ";16B" in str(self.image.tile)
                   or self.kind == "PPM" and "65535)" in str(self.image.tile))
        return Coding(16 if is_deep else 8, colours=Colours(
            *dict(self.png_extras).get(b"cICP", b"")[:2]))

    @property
    def is_grey(self) -> bool:
        return (self.image.mode in ("1", "L", "LA")
                or self.image.mode.startswith("I"))

    def profile(self, space: bytes = b"RGB ") -> Optional[bytes]:
        """Its ICC profile, if that is for this colour space."""
        profile = self.image.info.get("icc_profile") or b""
        # These bytes of an ICC header name the colour space.
        return profile if profile[16:20] == space else None

    def upright_rgba(self) -> Image.Image:
        """The picture or the current frame, in 8 bits."""
        with decoding():
            image = self.image
            check_size(*image.size)
            image.load()
            if image.mode == "F":
                raise Failure("floating-point samples are not supported")
            if image.mode.startswith("I"):
                image = from_deep_grey(image)
            if image.mode == "CMYK" and (profile := self.profile(b"CMYK")):
                image = ImageCms.profileToProfile(
                    image, io.BytesIO(profile), ImageCms.createProfile("sRGB"),
                    outputMode="RGB")
            # Pillow turns a TIFF as it loads it.
            if self.kind != "TIFF" and self.orientation in TURNS:
                image = image.transpose(TURNS[self.orientation][0])
            rgba: Image.Image = image.convert("RGBA")
            return rgba


def open_heif(path: Path, kind: str) -> Picture:
    coding, extras = heif.read_header(path)
    file, profile, count = heif.decode(path, path.parent)
    if not file.stat().st_size:
        raise Failure("heif-convert could not convert it")
    picture = Picture(path, file, Image.open(file))
    picture.kind, picture.coding, picture.orientation = kind, coding, 1
    picture.png_extras = []
    picture.image.info["icc_profile"] = profile
    picture.extras = extras + ["each picture but the primary"] * (count > 1)
    return picture


@contextlib.contextmanager
def open_picture(path: Path) -> Iterator[Optional[Picture]]:
    """None if the file is not one of these pictures."""
    with tempfile.TemporaryDirectory() as folder:
        brand, picture = heif.brand_of(path), None
        link = Path(folder, f"in.{brand.lower()}" if brand else "in")
        link.symlink_to(path.resolve())
        # TGA has no signature, so other files can pass for it.
        formats = FORMATS if path.suffix.lower() == ".tga" else FORMATS[:-1]
        with decoding(), contextlib.suppress(Image.UnidentifiedImageError):
            picture = (open_heif(link, brand) if brand else
                       Picture(link, link, Image.open(link, formats=formats)))
        try:
            yield picture
        finally:
            if picture:
                picture.image.close()


def from_deep_grey(image: Image.Image) -> Image.Image:
    """Scales 16 bits to 8, where `convert` would clip them."""
    clear = image.info.get("transparency")
    deep = image.convert("I")
    if deep.point(lambda n: n / 65536).getbbox():
        raise Failure("32-bit samples are not supported")
    grey = deep.point([(n + 128) // 257 for n in range(65536)], "L")
    alpha = deep.point([255 * (n != clear) for n in range(65536)], "L")
    return Image.merge("RGBA", (grey, grey, grey, alpha))


def image_of(layout: Layout, frame: Frame) -> Image.Image:
    return Image.frombuffer("RGBA", (layout.width, layout.height),
                            frame.pixels, "raw", "RGBA", 0, 1)


def alpha_levels(image: Image.Image) -> int:
    """0 if it is opaque, 1 if each pixel is clear or opaque, and else 2."""
    counts = image.getchannel("A").histogram()
    return 2 if any(counts[1:255]) else int(counts[0] > 0)


def without_idle_alpha(image: Image.Image) -> Image.Image:
    return image if alpha_levels(image) else image.convert("RGB")


def over_grey(image: Image.Image) -> Image.Image:
    if not alpha_levels(image):
        return image
    note("transparent parts are shown over grey")
    return Image.alpha_composite(Image.new("RGBA", image.size, "grey"), image)


def encoded(image: Image.Image, kind: str, **options: Any) -> io.BytesIO:
    """Given a real file, Pillow misses a write that only partly fits."""
    file = io.BytesIO()
    image.info = {}
    image.save(file, kind, **options)
    return file

"""HEIC and AVIF photos, by way of PNG and libheif's programs."""

import tempfile
from pathlib import Path
from typing import Any, Optional

from PIL import Image

from failures import WriteFailure
from tools import install, output_of

# By bytes 4 to 11 of the file.
BRANDS = {b"ftypheic": "HEIC", b"ftypheix": "HEIC", b"ftypmif1": "HEIF",
          b"ftypavif": "AVIF"}
SUFFIXES = (".heic", ".heif", ".avif")


def brand_of(path: Path) -> Optional[str]:
    with path.open("rb") as file:
        return BRANDS.get(file.read(12)[4:])


def read(path: Path) -> Image.Image:
    """libheif turns the picture upright, as the container says."""
    install("heif")
    with tempfile.TemporaryDirectory() as folder:
        # heif-convert goes by the name, which may be wrong or start with "-".
        link = Path(folder,
                    "in.avif" if brand_of(path) == "AVIF" else "in.heic")
        link.symlink_to(path.resolve())
        output_of(["heif-convert", link, f"{folder}/out.png"])
        # It numbers the pictures if there are several.
        picture = Image.open(min(Path(folder).glob("out*.png"),
                                 key=lambda each: (len(each.name), each.name)))
        picture.load()
    picture.format = "HEIF"
    return picture


def write(image: Image.Image, path: Path, **metadata: Any) -> None:
    install("heif")
    plain = path.with_name("plain.png")
    image.save(plain, compress_level=1, **metadata)
    output_of(["heif-enc", *["--avif"] * (path.suffix.lower() == ".avif"),
               "-q", "80", "-o", path.absolute(), plain.absolute()],
              WriteFailure)

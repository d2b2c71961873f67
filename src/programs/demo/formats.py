"""The formats that the demo writes, by the ending of a name. Each is one file,
and each is tested."""

from pathlib import Path
from typing import Collection

from failures import WriteFailure

PHOTOS = {".jpg": "JPEG", ".jpeg": "JPEG", ".png": "PNG", ".webp": "WEBP",
          ".tif": "TIFF", ".tiff": "TIFF", ".bmp": "BMP", ".gif": "GIF",
          ".heic": "HEIC", ".heif": "HEIC", ".avif": "AVIF"}
ANIMATIONS = {".gif": "GIF", ".png": "PNG", ".apng": "PNG", ".webp": "WEBP"}
QUICKTIME = (".mp4", ".m4v", ".mov")
MPEG_TS = (".ts", ".mts", ".m2ts")
VIDEOS = (*QUICKTIME, ".mkv", ".webm", ".avi", *MPEG_TS)
ENDINGS: dict[str, Collection[str]] = {
    "a photo": PHOTOS, "an animation": (*ANIMATIONS, *VIDEOS),
    "a video": (*VIDEOS, ".gif")}


def ending(path: Path) -> str:
    return path.suffix.lower()


def check_name(result: Path, what: str) -> None:
    """`what` is a key of ENDINGS."""
    if ending(result) not in ENDINGS[what]:
        raise WriteFailure(f"the name of {what} must end in one of "
                           f"{' '.join(ENDINGS[what])}, and a folder's in /")

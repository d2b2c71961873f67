"""Copying a picture's EXIF, XMP, IPTC and ICC data, and comparing them, with
ExifTool."""

import json
import re
from pathlib import Path
from typing import Optional

import chunks
from changes import note_lost_tags
from failures import WriteFailure
from pictures import Picture
from tools import install, output_of

EXIFTOOL = ("exiftool", "-config", "")
OPTIONS = ("-common_args", "-ignoreMinorErrors", "-n", "-quiet", "-quiet")
# ExifTool copies the last three only when they are named.
COPIED = ("-exif:all", "-iptc:all", "-xmp", "-comment", "-exif:InteropIndex",
          "-exif:InteropVersion", "-exif:CompressedBitsPerPixel")
# These would be wrong in the result. It is upright, it has no thumbnail of the
# unfiltered picture, and nothing follows its end.
STALE_EXIF = ("IFD0:Orientation", "IFD1:all")
STALE_XMP = ("XMP-tiff:Orientation", "XMP-xmp:Thumbnails", "XMP-GCamera:all",
             "XMP-Container:all", "XMP-GContainer:all", "XMP-hdrgm:all")
PROFILE = "the ICC profile"
# These say how the pixels are stored, or where other data is.
STORAGE = re.compile(
    "Image(Width|Height)$|BitsPerSample|Compression|PhotometricInterpretation|"
    "Strip|Tile|SamplesPerPixel|PlanarConfiguration|Predictor|ExtraSamples|"
    "SampleFormat|ColorMap|FillOrder|SubfileType|YCbCr|JPEGTables|PageNumber|"
    "ReferenceBlackWhite|SampleValue|ComponentsConfiguration|Offset(?!Time)|"
    "Orientation|Thumbnail|Preview|Padding|XMPToolkit|HasExtendedXMP")


def copy(source: Picture, path: Path, profile: Optional[bytes],
         png_extras: list[chunks.Chunk]) -> None:
    install("metadata")
    if png_extras:
        chunks.add_to_png(path, png_extras)
    icc = source.path.with_name("profile.icc")
    icc.write_bytes(profile or b"")
    output_of([
        *EXIFTOOL, "-tagsFromFile", source.path,
        *COPIED,
        *(f"--{name}" for name in STALE_EXIF),
        # Pillow does not read the profile of a GIF.
        *["-icc_profile"] * (source.kind == "GIF"),
        *[f"-icc_profile<={icc}"] * bool(profile), path.absolute(), "-execute",
        *(f"-{name}=" for name in STALE_XMP), path.absolute(),
        *OPTIONS, "-overwrite_original"], WriteFailure)


def comparable(tags: dict[str, object]) -> dict[str, object]:
    """ExifTool's names are "format:table:tag". Maker notes count as one."""
    kept: dict[str, object] = {}
    for key, value in tags.items():
        group, _, name = key.rpartition(":")
        family, _, table = group.partition(":")
        if family == "MakerNotes":
            kept["maker notes"] = True
        elif family == "ICC_Profile":
            kept[PROFILE] = True
        elif group and not (STORAGE.search(name)
                            or f"{table}:all" in STALE_EXIF + STALE_XMP):
            owner = {"XMP": table, "EXIF": family, "IPTC": family}.get(family)
            # A fraction can come back with other last digits.
            kept[f"{owner} {name}" if owner else name] = re.sub(
                r"\d+\.\d+", lambda number: f"{float(number[0]):.7g}",
                str(value).strip())
    return kept


def note_losses(source: Picture, result: Picture) -> None:
    install("metadata")
    was, now = map(comparable, json.loads(output_of([
        *EXIFTOOL, *"-json -G0:1 -unknown -exif:all -xmp:all -iptc:all "
        "-makernotes:all -comment -ProfileDescription".split(), source.path,
        result.path, *OPTIONS])))
    for tags, picture in (was, source), (now, result):
        # ExifTool would also count that of a HEIC's gain map.
        if picture.kind != "GIF":
            tags[PROFILE] = bool(picture.profile()
                                 or picture.profile(b"GRAY")) or None
        tags.update({f"PNG {kind.decode()}": True
                     for kind, _ in picture.png_extras})
    note_lost_tags(was, now)

"""Reading a written video or animation back, and comparing it with its
source."""

import re
from pathlib import Path
from typing import Any, Optional

from animation import Animation
from changes import (Facts, note_changes, note_lost_tags, reading_back,
                     require_same, shape)
from failures import Failure, WriteFailure
from photos import note_picture_changes
from pictures import open_picture
from report import note
from video import Video

# In seconds. A track that moves by more gets a note, or is an error.
NOTICED_SLIP, LONGEST_SLIP = 0.045, 0.25
# These describe the container or the old encoding.
STORAGE_TAGS = re.compile(
    "encoder|.*_brands?|minor_version|handler_name|vendor_id|duration|bps|"
    "number_of_|_statistics|alpha_mode|rotate|software|variant_bitrate|^id$")
FIELDS = {"t": "top first", "b": "bottom first", "": "progressive"}


def check_length(was: float, now: float, what: str, slack: float) -> None:
    if abs(was - now) > slack:
        note(f"{what} changes from {was:.2f} to {now:.2f} seconds")


def read_video(path: Path, expected: Facts) -> Video:
    with reading_back():
        result = Video(path, "Checking")
        require_same(expected, shape(result.scan.size, result.times.count))
    return result


def video_facts(video: Video) -> Facts:
    import av

    samples = av.VideoFormat(video.pixel_format)
    parts = samples.components
    hdr = video.side_data
    return {
        "the bit depth": max(8, *(part.bits for part in parts)),
        "the transparency": "graded" if video.has_alpha else None,
        "the chroma sampling":
            "RGB" if samples.is_rgb or samples.has_palette else
            "grey" if len(parts) < 3 else
            f"4:{samples.chroma_width(4)}:"
            f"{samples.chroma_width(4) * (samples.chroma_height(2) - 1)}",
        "the coding": "lossless" if video.is_lossless else None,
        "the field order": FIELDS[video.fields],
        "the shape of a pixel": f"{float(video.aspect(True)):.3g}",
        "the number of chapters": len(video.chapters) or None,
        "the HDR mastering display": "stated" if "red_x" in hdr else None,
        "the HDR light level": hdr.get("max_content"),
        **{f"the colour {name}": video.track.get(f"color_{key}")
           for key, name in (("space", "matrix"), ("transfer", "transfer"),
                             ("primaries", "primaries"))},
        "the colour range": "full" if video.is_full_range else "limited"}


def tags_of(video: Video, tracks: list[Any]) -> Facts:
    tags: dict[str, object] = {}
    for i, owner in enumerate([video.file, video.track, *tracks]):
        prefix = f"track {i}'s " * (i > 0)
        for key, value in owner.get("tags", {}).items():
            if not (STORAGE_TAGS.match(key.lower()) or value in ("", "und")
                    or i and key == "creation_time"):
                tags[prefix + key.lower()] = value
    for i, chapter in enumerate(video.chapters, 1):
        tags[f"chapter {i}'s title"] = chapter.get("tags", {}).get("title")
    # Side data that describes what is shown, and that encoders do not repeat.
    tags.update(dict.fromkeys(re.findall(
        "Spherical Mapping|Stereo 3D|HDR10\\+|Closed Captions|DOVI|ICC "
        "[Pp]rofile", str(video.side_data_list)), True))
    return tags


def check_tracks(source: Video, tracks: list[Any], result: Video) -> list[Any]:
    """Gives the result's track for each of the source's."""
    left, found = list(result.others), []
    for track in tracks:
        kind = track["codec_type"]
        copy: Any = next(
            (each for each in left if each["codec_type"] == kind), {})
        was = source.span(track)
        now = result.span(copy) if copy else None
        if was and not now:
            raise WriteFailure(f"a track ({kind}) would be lost")
        found.append(copy)
        if not copy:
            note(f"a track ({kind}) is left out")
            continue
        left.remove(copy)
        if was and now and source.times.timed:
            slip = abs(now[0] - was[0])
            moves = f"a track ({kind}) moves {slip:.2f} seconds against the " \
                "picture"
            if slip > LONGEST_SLIP:
                raise WriteFailure(f"in this format, {moves}")
            if slip > NOTICED_SLIP:
                note(moves)
            if kind == "audio":
                check_length(was[1], now[1], "the sound's length",
                             LONGEST_SLIP)
    return found


def check_recording(source: Video, expected: Facts, turn: int,
                    tracks: list[Any], path: Path) -> None:
    result = read_video(path, expected)
    require_same({"the rotation": str(turn)},
                 {"the rotation": str(result.turn)})
    if source.fields and result.fields:
        require_same({"the field order": FIELDS[source.fields]},
                     video_facts(result))
    copies = check_tracks(source, tracks, result)
    note_changes(video_facts(source), video_facts(result))
    was, now = source.times, result.times
    if was.timed == now.timed == was.count and max(
            abs(was.last - was.first - now.last + now.first),
            abs((was.total - now.total) / was.count - was.first + now.first)
            ) > 0.005:
        note("the frame times change")
    if was.timed:
        check_length(source.length, result.length, "the picture's length",
                     max(0.1, 1.5 * was.interval))
    note_lost_tags(tags_of(source, tracks), tags_of(result, copies))


def check_animation(source: Optional[Animation], expected: Facts,
                    seconds: float, path: Path) -> None:
    """`source` is None for a video."""
    with reading_back(), open_picture(path) as picture:
        if not picture:
            raise Failure("it is not a picture")
        result = Animation(picture)
        require_same(expected, shape(result.layout[:2], result.count))
        check_length(seconds, result.milliseconds / 1000, "the length", 0.05)
        if source:
            require_same({"the number of plays": source.plays},
                         {"the number of plays": result.plays})
            note_picture_changes(source.picture, source.alpha, picture,
                                 result.alpha)

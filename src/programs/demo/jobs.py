"""One file's way through the filter, to a comparison or to the result."""

from pathlib import Path
from typing import Iterable, Iterator, Optional, Union

from PIL import Image

import metadata
import photos
import pictures
from animate import Playback, write_animation
from animation import Animation
from changes import shape
from encode import write_comparison
from formats import ANIMATIONS, PHOTOS, ending
from frames import Frame, Layout
from pictures import Picture
from readback import (check_animation, check_length, check_recording,
                      check_tracks, read_video)
from recording import keeps_turn, write_recording
from report import note, with_progress
from stage import Stage
from video import Video

# A picture is timed over this many frames, or this many pixels if fewer.
PICTURE_FRAMES = 100
PICTURE_PIXELS = 30_000_000


def side_by_side(layout: Layout, pair: Iterable[Frame]) -> Image.Image:
    both = Image.new("RGBA", (2 * layout.width, layout.height))
    for i, frame in enumerate(pair):
        both.paste(pictures.image_of(layout, frame), (i * layout.width, 0))
    return both


def keep_photo(element: str, picture: Picture, draft: Path) -> str:
    layout, frame, alpha = photos.read_photo(picture, PHOTOS[ending(draft)])
    (frame,) = filtered(Stage(element, layout), [frame], 1)
    photos.write_photo(picture, layout, frame, alpha, draft)
    expected = photos.sketch_of(layout, frame)
    del frame
    photos.check_photo(picture, layout[:2], alpha, expected, draft)
    return ""


def compare_photo(element: str, picture: Picture, draft: Path) -> str:
    for extra in picture.extras:
        note(f"{extra} is left out")
    # The comparison has the samples and colours that a JPEG would.
    layout, frame, _ = photos.read_photo(picture, "JPEG")
    profile = picture.profile()
    if photos.is_converted(picture, "JPEG"):
        note("the comparison shows HDR and wide-gamut colours in SDR")
        profile = None
    stage = Stage(element, layout)
    (pair,) = stage.filter([frame])
    draft.write_bytes(pictures.encoded(
        pictures.without_idle_alpha(side_by_side(layout, pair)), "PNG",
        compress_level=3, icc_profile=profile).getbuffer())
    photos.check_comparison(draft)
    # One frame is too few to time.
    repeats = 2 + PICTURE_PIXELS // (layout.width * layout.height)
    for _pair in stage.filter(frame._replace(time=33 * i)
                              for i in range(min(repeats, PICTURE_FRAMES))):
        pass
    return f"Timed by repeating the picture: {stage.summary}"


def filtered(stage: Stage, frames: Iterable[Frame],
             count: int) -> Iterator[Frame]:
    return (after for _, after in stage.filter(with_progress(frames, count)))


def compare_frames(stage: Stage, frames: Iterable[Frame], count: int,
                   draft: Path, video: Optional[Video]) -> str:
    both = stage.layout._replace(width=2 * stage.layout.width)
    tracks = write_comparison(both, (
        Frame(pictures.over_grey(side_by_side(stage.layout, pair)).tobytes(),
              pair[0].time)
        for pair in stage.filter(with_progress(frames, count))), draft, video)
    result = read_video(draft, shape(both[:2], stage.count))
    if video:
        check_tracks(video, tracks, result)
    return stage.summary


def compare_animation(element: str, picture: Picture, draft: Path) -> str:
    source = Animation(picture)
    return compare_frames(Stage(element, source.layout), source.frames(),
                          source.count, draft, None)


def compare_video(element: str, video: Video, draft: Path) -> str:
    layout, frames = video.as_shown()
    return compare_frames(Stage(element, layout), frames, video.times.count,
                          draft, video)


def keep_animation(element: str, picture: Picture, draft: Path) -> str:
    source = Animation(picture)
    layout, seconds = source.layout, source.milliseconds / 1000
    stage = Stage(element, layout)
    frames = filtered(stage, source.frames(), source.count)
    if kind := ANIMATIONS.get(ending(draft)):
        write_animation(layout, frames, draft, Playback(
            source.count, source.plays, source.alpha > 0,
            picture.coding.is_lossless))
        metadata.copy(picture, draft, picture.profile(),
                      picture.png_extras if kind == "PNG" else [])
        check_animation(source, shape(layout[:2], source.count), seconds,
                        draft)
        return stage.summary

    write_recording(layout, (frame._replace(pixels=pictures.over_grey(
        pictures.image_of(layout, frame)).tobytes()) for frame in frames),
        draft, None)
    even = layout.width + layout.width % 2, layout.height + layout.height % 2
    result = read_video(draft, shape(even, source.count))
    check_length(seconds, result.length, "the length", 0.05)
    note("a video has lossy 4:2:0 colours, and no ICC profile, EXIF or loop"
         + "; its size becomes {}x{}".format(*even) * (even != layout[:2]))
    return stage.summary


def keep_video(element: str, video: Video, draft: Path) -> str:
    count, is_gif = video.times.count, ending(draft) == ".gif"
    layout, frames = (video.as_shown() if is_gif else
                      video.as_stored(not keeps_turn(video, draft)))
    stage = Stage(element, layout)
    results = filtered(stage, frames, count)
    if is_gif:
        write_animation(layout, results, draft,
                        Playback(count, has_alpha=video.has_alpha))
        check_animation(None, shape(layout[:2], stage.count), video.length,
                        draft)
        note("a GIF has 256 colours a frame, and no other tracks or metadata")
    else:
        tracks = write_recording(layout, results, draft, video)
        check_recording(video, shape(layout[:2], stage.count), layout.turn,
                        tracks, draft)
    return stage.summary


def run(element: str, source: Union[Picture, Video], draft: Path,
        compares: bool) -> str:
    """Writes the draft and checks it. Gives a summary, if there is one."""
    if isinstance(source, Video):
        return (compare_video if compares else keep_video)(
            element, source, draft)
    if source.is_animation:
        return (compare_animation if compares else keep_animation)(
            element, source, draft)
    return (compare_photo if compares else keep_photo)(element, source, draft)

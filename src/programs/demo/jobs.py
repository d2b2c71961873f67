"""One file's way through the filter, to a comparison or to the result."""

from pathlib import Path
from typing import Iterable, Optional

from PIL import Image

import pictures
from encode import write_comparison
from failures import WriteFailure
from frames import Frame, Layout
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


def filter_picture(element: str, picture: Image.Image, draft: Path,
                   compares: bool) -> str:
    if picture.format == "TIFF" and pictures.count_frames(picture) > 1:
        note("only the first page is used")
    if not compares and ";16" in str(picture.tile):
        note("the result has 8 bits a sample")
    image = pictures.upright_rgba(picture)
    layout, frame = Layout(*image.size), Frame(image.tobytes())
    stage = Stage(element, layout)
    (pair,) = stage.filter([frame])
    if not compares:
        pictures.save_like(picture, pictures.image_of(layout, pair[1]), draft)
        return ""

    pictures.without_idle_alpha(side_by_side(layout, pair)).save(
        draft, compress_level=3, icc_profile=pictures.profile_of(picture))
    # One frame is too few to time.
    repeats = 2 + PICTURE_PIXELS // (layout.width * layout.height)
    for _ in stage.filter(frame._replace(time=33 * i)
                          for i in range(min(repeats, PICTURE_FRAMES))):
        pass
    return f"Timed by repeating the picture: {stage.summary}"


def filter_video(element: str, source: Path, animation: Optional[Image.Image],
                 draft: Path, compares: bool) -> str:
    video = None
    if animation:
        layout, frames = pictures.animation_frames(animation)
    else:
        video = Video(source)
        layout, frames = (video.as_shown() if compares else
                          video.as_stored(not keeps_turn(video, draft)))
    stage = Stage(element, layout)
    pairs = stage.filter(
        with_progress(frames, layout.tick, video.duration if video else 0))
    results = (after for _, after in pairs)

    if compares:
        write_comparison(
            layout._replace(width=2 * layout.width),
            (Frame(pictures.over_grey(side_by_side(layout, pair)).tobytes(),
                   pair[0].time) for pair in pairs), draft, video)
    elif animation and draft.suffix.lower() in pictures.ANIMATED:
        pictures.save_animation(animation, layout, list(results), draft)
    elif pictures.is_picture_name(draft) and draft.suffix.lower() != ".gif":
        raise WriteFailure(f"a {draft.suffix} file cannot hold this video")
    else:
        write_recording(layout, results, draft, video)
    return stage.summary

#!/usr/bin/env python3
"""Runs a picture or video through bilateralo1call; writes before and after."""

import argparse
import contextlib
import io
import os
import signal
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, Iterable, Iterator, Optional

from PIL import Image

import pictures
from pipeline import (Failure, Frame, Gst, GstPbutils, Pipeline, WriteFailure,
                      image_of, init_gstreamer)
from report import describe, format_name, note, with_progress
from video import READER, Video
from webm import write_webm

ROOT = Path(__file__).resolve().parents[3]
OUTPUT = Path("output")
FILTER = "bilateralo1call name=filter"
EACH_FRAME = f"{FILTER} ! appsink name=out sync=false"
LONGEST_SIDE = 16384
# A picture is timed over this many frames, or this many pixels if fewer.
PICTURE_FRAMES = 200
PICTURE_PIXELS = 100_000_000


@contextlib.contextmanager
def draft_of(result: Path) -> Iterator[Path]:
    """A file to write, which becomes the result only if all goes well."""
    is_new = not OUTPUT.exists()
    OUTPUT.mkdir(exist_ok=True)
    try:
        with tempfile.TemporaryDirectory(prefix=".", dir=OUTPUT) as folder:
            draft = OUTPUT / Path(folder).name / f"draft{result.suffix}"
            yield draft
            draft.replace(result)
    finally:
        if is_new and not any(OUTPUT.iterdir()):
            OUTPUT.rmdir()


def result_for(source: Path, suffix: str) -> Path:
    ending = f"-before-after{suffix}"
    stem = source.stem
    # Most file systems allow a name 255 bytes.
    while len(os.fsencode(stem + ending)) > 255:
        stem = stem[:-1]
    return OUTPUT / (stem + ending)


def frame_filter(chain: str = EACH_FRAME) -> Pipeline:
    return Pipeline(f"appsrc name=in format=time ! {chain}")


def before_and_after(smoother: Pipeline, frame: Frame) -> Frame:
    width, height = frame.image.size
    if max(width, height) > LONGEST_SIDE:
        raise Failure(f"the filter takes {LONGEST_SIDE} pixels a side")
    smoother.push(frame)
    both = Image.new("RGBA", (2 * width, height))
    both.paste(frame.image)
    both.paste(image_of(smoother.pull()), (width, 0))
    return frame._replace(image=both)


def filter_picture(picture: Image.Image, draft: Path) -> str:
    if picture.format == "TIFF" and pictures.count_frames(picture) > 1:
        note("only the first page is used")
    frame = Frame(pictures.upright_rgba(picture))
    with frame_filter() as smoother:
        smoother.play()
        both = before_and_after(smoother, frame).image
    if both.getchannel("A").getextrema() == (255, 255):
        both = both.convert("RGB")
    both.save(draft, compress_level=3,
              icc_profile=pictures.rgb_profile(picture))

    # One frame is too few to time, so a second pipeline repeats it.
    pixels = frame.image.width * frame.image.height
    repeats = min(PICTURE_FRAMES, 2 + PICTURE_PIXELS // pixels)
    with frame_filter(f"imagefreeze num-buffers={repeats} ! {FILTER} ! "
                      "fakesink") as timer:
        start = time.monotonic()
        timer.play()
        timer.push(frame)
        timer.finish()
        return summary(timer, start)


def filter_frames(frames: Iterable[Frame], draft: Path,
                  sound: Optional[Path] = None,
                  duration: Callable[[], int] = lambda: 0) -> str:
    with frame_filter() as smoother:
        start = time.monotonic()
        smoother.play()
        write_webm((before_and_after(smoother, frame)
                    for frame in with_progress(frames, duration)),
                   draft, sound)
        return summary(smoother, start)


def filter_video(source: Path, draft: Path) -> str:
    with Pipeline(READER) as reader:
        video = Video(reader, source)
        report = filter_frames(video.frames(), draft,
                               source if video.has_sound else None,
                               video.duration)
        video.check_complete()
        return report


def summary(pipeline: Pipeline, start: float) -> str:
    return describe(pipeline["filter"].get_property("stats"),
                    time.monotonic() - start)


def filter_file(source: Path) -> None:
    try:
        if source.is_dir():
            raise Failure("it is a folder")
        if source.exists() and not source.is_file():
            raise Failure("it is not an ordinary file")
        with source.open("rb") as file:
            if not file.read(1):
                raise Failure("it is empty")
    except (Failure, OSError) as error:
        sys.exit(f"Cannot read {source}: {getattr(error, 'strerror', error)}")

    try:
        picture = pictures.open_picture(source)
        still = picture and not pictures.is_animation(picture)
        result = result_for(source, ".png" if still else ".webm")
        with draft_of(result) as draft:
            if not picture:
                report = filter_video(source, draft)
            elif still:
                report = filter_picture(picture, draft)
            else:
                report = filter_frames(pictures.animation_frames(picture),
                                       draft)
    except WriteFailure as error:
        sys.exit(f"Cannot write to {OUTPUT}: {error}")
    except OSError as error:
        sys.exit(f"Cannot write to {OUTPUT}: {error.strerror or error}")
    except Failure as error:
        sys.exit(f"Cannot read {source} ({format_name(source)}): {error}")
    print(report)
    print(f"Wrote {result}: the original on the left, filtered on the right")


def show_camera(camera: str, window: str) -> None:
    print("The camera is on the left, filtered on the right. Ctrl-C stops.")
    with Pipeline(f"{camera} ! decodebin ! videoconvertscale ! "
                  "video/x-raw,width=640,pixel-aspect-ratio=1/1 ! "
                  "tee name=split "
                  f"split. ! queue ! {FILTER} ! both.sink_1 "
                  "split. ! queue ! both.sink_0 "
                  "compositor name=both background=black sink_1::xpos=640 ! "
                  f"videoconvert ! {window}") as pipeline:
        start = time.monotonic()
        pipeline.play()
        pipeline.finish()
        print(summary(pipeline, start))


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run demo", description=__doc__)
    parser.add_argument("file", nargs="?", type=Path,
                        default=ROOT / "tests/data/astronaut.png")
    parser.add_argument("--camera", nargs="?", const="v4l2src",
                        metavar="SOURCE", help="show a camera live "
                        "(default: v4l2src)")
    parser.add_argument("--window", default="autovideosink", metavar="SINK",
                        help="where to show it (default: autovideosink)")
    arguments = parser.parse_args()

    # A file's name need not be valid text.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # These act as Ctrl-C does, so that the draft is removed. One that is
    # ignored, as under nohup, stays so.
    for stop in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, signal.default_int_handler)
    init_gstreamer()
    GstPbutils.pb_utils_init()
    if not Gst.ElementFactory.find("bilateralo1call"):
        sys.exit("GStreamer cannot find bilateralo1; use ./run demo")
    try:
        if arguments.camera:
            show_camera(arguments.camera, arguments.window)
        else:
            filter_file(arguments.file)
    except Failure as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped")


if __name__ == "__main__":
    main()

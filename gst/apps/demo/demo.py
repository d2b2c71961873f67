#!/usr/bin/env python3
"""Sends a picture or video through bilateralo1 and writes before and after."""

import argparse
import sys
import time
from pathlib import Path
from typing import Any

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstPbutils", "1.0")
from gi.repository import GLib, Gst, GstPbutils  # noqa: E402

ROOT = Path(__file__).resolve().parents[3]
FILTER = "bilateralo1 name=filter @preset=natural"
SOURCE = ("uridecodebin name=source caps=video/x-raw expose-all-streams=false"
          " ! videoconvert")
PICTURE_FRAMES = 200


def play(description: str, source: Path, result: Path) -> Any:
    """Runs a pipeline to its end and returns the filter's stats."""
    pipeline = Gst.parse_launch(description)
    for name, key, value in (("source", "uri", source.resolve().as_uri()),
                             ("result", "location", str(result))):
        if element := pipeline.get_by_name(name):
            element.set_property(key, value)

    pipeline.set_state(Gst.State.PLAYING)
    try:
        message = None
        while not message:  # in short waits, so that Ctrl-C gets through
            message = pipeline.get_bus().timed_pop_filtered(
                Gst.SECOND // 10, Gst.MessageType.EOS | Gst.MessageType.ERROR)
        if message.type == Gst.MessageType.ERROR:
            sys.exit(f"{message.src.name}: {message.parse_error()[0].message}")
        return pipeline.get_by_name("filter").get_property("stats")
    except KeyboardInterrupt:
        sys.exit("Stopped")
    finally:
        pipeline.set_state(Gst.State.NULL)


def side_by_side(source: str, width: int) -> str:
    """The start of a pipeline with the source left of its filtered self."""
    return (f"{source} ! tee name=split "
            f"split. ! queue ! {FILTER} ! both.sink_1 "
            "split. ! queue ! both.sink_0 "
            f"compositor name=both background=black sink_1::xpos={width} "
            "! videoconvert")


def describe(stats: Any, seconds: float) -> str:
    frames = stats.get_value("frames")
    milliseconds = stats.get_value("mean-time") / 1e6
    return (f"{frames} frames at {frames / seconds:.0f} frames per second; "
            f"the filter took {milliseconds:.2f} ms each on one thread "
            f"({stats.get_value('algorithm')}, "
            f"{stats.get_value('instruction-set')})")


def filter_file(source: Path) -> None:
    try:
        found = GstPbutils.Discoverer.new(30 * Gst.SECOND).discover_uri(
            source.resolve().as_uri())
    except GLib.Error as error:
        sys.exit(f"Cannot read {source}: {error.message}")
    if not found.get_video_streams():
        sys.exit(f"{source} holds no picture or video that can be decoded")

    stream = found.get_video_streams()[0]
    still = stream.is_image()
    result = Path("output") / f"{source.stem}-before-after"
    result = result.with_name(result.name + (".png" if still else ".webm"))
    result.parent.mkdir(exist_ok=True)
    encoder = "pngenc" if still else (
        "vp8enc deadline=1 max-quantizer=12 ! webmmux")

    start = time.monotonic()
    stats = play(f"{side_by_side(SOURCE, stream.get_width())} ! {encoder} ! "
                 "filesink name=result", source, result)
    if still:
        start = time.monotonic()
        stats = play(f"{SOURCE} ! imagefreeze num-buffers={PICTURE_FRAMES} ! "
                     f"{FILTER} ! fakesink", source, result)
    print(describe(stats, time.monotonic() - start))
    print(f"Wrote {result}: the original on the left, filtered on the right")


def show_camera(camera: str, window: str) -> None:
    source = (f"{camera} ! decodebin ! videoconvertscale ! "
              "video/x-raw,width=640,pixel-aspect-ratio=1/1")
    print("The camera is on the left, filtered on the right. Ctrl-C stops.")
    start = time.monotonic()
    stats = play(f"{side_by_side(source, 640)} ! {window}", Path(), Path())
    print(describe(stats, time.monotonic() - start))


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

    Gst.init(None)
    if arguments.camera:
        show_camera(arguments.camera, arguments.window)
    else:
        filter_file(arguments.file)


if __name__ == "__main__":
    main()

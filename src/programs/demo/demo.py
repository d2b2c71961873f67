#!/usr/bin/env python3
"""Runs pictures or videos through bilateralo1call, or with a sigma through the
plain filter. Without --output, it writes each one's before and after, side by
side, to output/."""

import argparse
import io
import mimetypes
import signal
import sys
import time
from pathlib import Path

import jobs
import scene
from failures import Failure, WriteFailure
from formats import check_name
from pictures import open_picture
from pipeline import Gst, GstPbutils, Pipeline
from report import format_name, note
from results import Results
from stage import describe
from video import Video

# The element's properties: the range of each, and what it does.
LOOK = {"light": (0, 1, "how far poor light is corrected (default: 1)"),
        "exposure": (-2, 2, "darker or brighter, in stops (default: 0)"),
        "warmth": (-1, 1, "bluer or warmer colours (default: 0)"),
        "smoothing": (0, 1, "how much skin is smoothed (default: 0.7)"),
        "denoising": (0, 2, "how much noise is removed (default: 1)")}
SIGMAS = {"sigma-s": (0, 512, "the plain filter's size (default: 8)"),
          "sigma-r": (0, 1000, "the contrast that it smooths (default: 20)")}
SIDES = ": the original on the left, filtered on the right"


def check_readable(source: Path) -> None:
    try:
        if source.is_dir():
            raise Failure("it is a folder")
        if source.exists() and not source.is_file():
            raise Failure("it is not an ordinary file")
        with source.open("rb") as file:
            if not file.read(1):
                raise Failure("it is empty")
    except (Failure, OSError) as error:
        raise Failure(f"Cannot read {source}: "
                      f"{getattr(error, 'strerror', error)}") from error


def filter_file(element: str, source: Path, results: Results) -> None:
    check_readable(source)
    compares, result = not results.output, None
    try:
        with open_picture(source) as picture:
            media = picture or Video(source)
            still = bool(picture and not picture.is_animation)
            result = results.path_for(source, still)
            check_name(result, "a photo" if still else
                       "an animation" if picture else "a video")
            with results.draft_of(result) as draft:
                summary = jobs.run(element, media, draft, compares)
    except WriteFailure as error:
        raise Failure(f"Cannot write {result} from {source}: "
                      f"{error}") from error
    except Failure as error:
        raise Failure(f"Cannot read {source} ({format_name(source)}): "
                      f"{error}") from error
    except MemoryError as error:
        raise Failure(f"Cannot filter {source}: there is not enough "
                      "memory") from error
    if summary:
        print(summary)
    print(f"Wrote {result}" + compares * SIDES, flush=True)


def filter_files(element: str, sources: list[Path], results: Results) -> None:
    failed = 0
    for count, source in enumerate(sources, 1):
        if len(sources) > 1:
            print(f"[{count}/{len(sources)}] {source}", flush=True)
        note.cache_clear()
        try:
            filter_file(element, source, results)
        except Failure as error:
            print(error, file=sys.stderr)
            failed += 1
        except Exception as error:  # it must not cost the other files
            print(f"Cannot filter {source}: {error!r}", file=sys.stderr)
            failed += 1
    if failed:
        sys.exit(f"{failed} of {len(sources)} files failed"
                 if len(sources) > 1 else 1)


def show_scene(element: str) -> None:
    print("The dim light, its colour and the camera's noise are simulated, on "
          "a NASA photo. Name a file to try your own.")
    results = Results([], None)
    result = results.path_for(scene.NAME, True)
    try:
        with results.draft_of(result) as draft:
            summary = scene.compare(element, draft)
    except WriteFailure as error:
        raise Failure(f"Cannot write {result}: {error}") from error
    print(f"{summary}\nWrote {result}{SIDES}")


def show_camera(element: str, camera: str, window: str) -> None:
    print("The camera is on the left, filtered on the right. Ctrl-C stops.")
    start = time.monotonic()
    with Pipeline(f"{camera} ! decodebin ! videoconvertscale ! "
                  "video/x-raw,width=640,pixel-aspect-ratio=1/1 ! "
                  "tee name=split "
                  f"split. ! queue ! {element} ! both.sink_1 "
                  "split. ! queue ! both.sink_0 "
                  "compositor name=both background=black sink_1::xpos=640 ! "
                  f"videoconvert ! {window}") as pipeline:
        pipeline.finish()
        print(describe(pipeline, time.monotonic() - start))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run demo", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
    parser.add_argument("-o", "--output", metavar="OUT", help="write the "
                        "result alone to this file, in the format that its "
                        "name gives; for several files, to this folder")
    for name, (least, most, meaning) in (LOOK | SIGMAS).items():
        parser.add_argument(f"--{name}", dest=name, type=float, help=meaning,
                            metavar=f"{least}..{most}")
    parser.add_argument("--camera", nargs="?", const="v4l2src",
                        metavar="SOURCE", help="show a camera live "
                        "(default: v4l2src)")
    parser.add_argument("--window", default="autovideosink", metavar="SINK",
                        help="where to show it (default: autovideosink)")
    arguments = parser.parse_intermixed_args()
    look, sigmas = (any(getattr(arguments, name) is not None for name in names)
                    for names in (LOOK, SIGMAS))
    if look and sigmas:
        parser.error("--sigma-s and --sigma-r choose the plain filter, which "
                     "has none of --" + ", --".join(LOOK))
    if (sigmas or arguments.output) and not arguments.files:
        arguments.files = [scene.PHOTO]
    arguments.element = f"bilateralo1{'' if sigmas else 'call'} name=filter"
    for name, (least, most, _) in (LOOK | SIGMAS).items():
        if (amount := getattr(arguments, name)) is not None:
            if not least <= amount <= most:
                parser.error(f"--{name} must be from {least} to {most}")
            arguments.element += f" {name}={amount:f}"
    if arguments.camera and arguments.output:
        parser.error("--output takes files, and cannot record --camera")
    if (len(arguments.files) > 1 and arguments.output
            and not arguments.output.endswith("/")
            and not Path(arguments.output).is_dir()
            and mimetypes.guess_type(arguments.output)[0]):
        parser.error("for several files, --output names a folder")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    # A file's name need not be valid text.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # These act as Ctrl-C does, so that the draft is removed. One that is
    # ignored, as under nohup, stays so.
    for stop in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, signal.default_int_handler)
    Gst.init(None)
    GstPbutils.pb_utils_init()
    if not Gst.ElementFactory.find("bilateralo1call"):
        sys.exit("GStreamer cannot find bilateralo1; use ./run demo")
    try:
        if arguments.camera:
            show_camera(arguments.element, arguments.camera, arguments.window)
        elif arguments.files:
            filter_files(arguments.element, arguments.files,
                         Results(arguments.files, arguments.output))
        else:
            show_scene(arguments.element)
    except Failure as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped")


if __name__ == "__main__":
    main()

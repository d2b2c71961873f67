"""What the demo tells the user along the way.

`format_name` reads a file's brand itself because GStreamer's typefind calls
HEIC, AVIF and CR3 pictures QuickTime videos.
"""

import functools
import mimetypes
import sys
import time
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator

from pipeline import Frame, Gst, GstPbutils, Pipeline

# Pictures in MP4's container, by the brand in bytes 8 to 11 of the file.
BRANDS = {b"heic": "HEIC", b"heix": "HEIC", b"mif1": "HEIF", b"avif": "AVIF",
          b"crx ": "Canon CR3"}


@functools.cache
def note(text: str) -> None:
    """Says once how the result differs from the file."""
    print(f"Note: {text}", file=sys.stderr)


def format_name(path: Path) -> str:
    """By the file's content, or failing that by its name."""
    with path.open("rb") as file:
        brand = file.read(12)[8:]
    if brand in BRANDS:
        return BRANDS[brand]
    with path.open("rb") as file, Pipeline(
            f"fdsrc fd={file.fileno()} ! typefind name=type ! "
            "fakesink") as finder:
        finder.bin.set_state(Gst.State.PAUSED)
        finder.bin.get_state(5 * Gst.SECOND)
        caps = finder["type"].get_property("caps")
    if caps and caps.is_fixed():
        name = str(GstPbutils.pb_utils_get_codec_description(caps))
        return name.replace("Quicktime", "MP4 or QuickTime")
    named = mimetypes.guess_type(path.name)[0]
    return f"named as {named}" if named else "unknown format"


def with_progress(frames: Iterable[Frame],
                  duration: Callable[[], int]) -> Iterator[Frame]:
    """Rewrites one line on a terminal, and adds a line now and then to a
    log."""
    terminal = sys.stderr.isatty()
    due = time.monotonic() + 1
    line = ""
    try:
        for count, frame in enumerate(frames, 1):
            yield frame
            if time.monotonic() >= due:
                due = time.monotonic() + (0.5 if terminal else 5)
                line = f"Filtering: frame {count}"
                if total := duration():
                    line += f", {min(frame.start / total, 1):.0%}"
                print(line, end="\r" if terminal else "\n", file=sys.stderr,
                      flush=True)
    finally:
        if terminal and line:
            print(" " * len(line), end="\r", file=sys.stderr, flush=True)


def describe(stats: Any, seconds: float) -> str:
    frames = stats.get_value("frames")
    milliseconds = stats.get_value("mean-time") / 1e6
    return (f"{frames} frames at {frames / seconds:.0f} frames per second; "
            f"the filter took {milliseconds:.2f} ms each on one thread "
            f"({stats.get_value('algorithm')}, "
            f"{stats.get_value('instruction-set')})")

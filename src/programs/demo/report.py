"""What the demo tells the user along the way."""

import functools
import mimetypes
import sys
import time
from fractions import Fraction
from pathlib import Path
from typing import Iterable, Iterator

from frames import Frame
from heif import brand_of
from pipeline import Gst, GstPbutils, Pipeline


@functools.cache
def note(text: str) -> None:
    """Says once how the result differs from the file."""
    print(f"Note: {text}", file=sys.stderr)


def format_name(path: Path) -> str:
    """By the file's content, or failing that by its name."""
    if brand := brand_of(path):
        return brand
    with path.open("rb") as file, Pipeline(
            f"fdsrc fd={file.fileno()} num-buffers=256 ! typefind name=type ! "
            "fakesink") as finder:
        finder.bin.get_state(5 * Gst.SECOND)
        caps = finder["type"].get_property("caps")
    if caps and caps.is_fixed():
        name = str(GstPbutils.pb_utils_get_codec_description(caps))
        return name.replace("Quicktime", "MP4 or QuickTime")
    named = mimetypes.guess_type(path.name)[0]
    return f"named as {named}" if named else "unknown format"


def with_progress(frames: Iterable[Frame], tick: Fraction,
                  duration: float) -> Iterator[Frame]:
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
                if duration:
                    line += f", {min(frame.time * tick / duration, 1):.0%}"
                print(line, end="\r" if terminal else "\n", file=sys.stderr,
                      flush=True)
    finally:
        if terminal and line:
            print(" " * len(line), end="\r", file=sys.stderr, flush=True)

"""What the demo tells the user along the way."""

import functools
import mimetypes
import sys
import time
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


class Progress:
    """Rewrites one line on a terminal, and adds a line now and then to a
    log."""

    def __init__(self, doing: str) -> None:
        self.doing, self.line = doing, ""
        self.terminal = sys.stderr.isatty()
        self.due = 0.0

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self.terminal and self.line:
            print(" " * len(self.line), end="\r", file=sys.stderr, flush=True)

    def show(self, frame: int, share: float) -> None:
        self.due = self.due or time.monotonic() + 1
        if time.monotonic() >= self.due:
            self.due = time.monotonic() + (0.5 if self.terminal else 5)
            self.line = f"{self.doing}: frame {frame}, {min(share, 1):.0%}"
            print(self.line, end="\r" if self.terminal else "\n",
                  file=sys.stderr, flush=True)


def with_progress(frames: Iterable[Frame], total: int) -> Iterator[Frame]:
    with Progress("Filtering") as progress:
        for count, frame in enumerate(frames, 1):
            yield frame
            progress.show(count, count / total)

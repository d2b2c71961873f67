"""Running GStreamer pipelines."""

import functools
import sys
from typing import Any

import gi

from failures import Failure

gi.require_version("Gst", "1.0")
gi.require_version("GstPbutils", "1.0")
gi.require_version("GstVideo", "1.0")
from gi.repository import GLib, Gst, GstPbutils, GstVideo  # noqa: E402

__all__ = ["Gst", "GstPbutils", "GstVideo", "Pipeline"]

# In nanoseconds. Every wait is short, so that Ctrl-C gets through.
WAIT = 10_000_000


@functools.cache
def warn(text: str) -> None:
    """Once for each text, however many frames or pipelines repeat it."""
    print(f"Warning: {text}", file=sys.stderr)


class Pipeline:
    """A pipeline that plays within `with`. Its errors are exceptions, and its
    warnings are printed."""

    def __init__(self, description: str) -> None:
        try:
            self.bin = Gst.parse_launch_full(description, None,
                                             Gst.ParseFlags.FATAL_ERRORS)
        except GLib.Error as error:
            raise Failure(error.message) from error
        self.ended = False

    def __enter__(self) -> "Pipeline":
        self.bin.set_state(Gst.State.PLAYING)
        return self

    def __exit__(self, *_: object) -> None:
        self.bin.set_state(Gst.State.NULL)

    def __getitem__(self, name: str) -> Any:
        return self.bin.get_by_name(name)

    def poll(self, timeout: int = WAIT) -> None:
        bus, kind = self.bin.get_bus(), Gst.MessageType
        while message := bus.timed_pop_filtered(
                timeout, kind.EOS | kind.ERROR | kind.WARNING):
            if message.type == kind.ERROR:
                raise Failure(message.parse_error()[0].message)
            if message.type == kind.WARNING:
                warn(message.parse_warning()[0].message)
            self.ended |= message.type == kind.EOS

    def finish(self) -> None:
        while not self.ended:
            self.poll()

    def pull(self) -> Any:
        """The next buffer of the appsink named `out`."""
        sample = None
        while not sample:
            sample = self["out"].emit("try-pull-sample", WAIT)
            self.poll(0)
        return sample.get_buffer()

"""Running GStreamer pipelines, and passing frames in and out of them."""

import functools
import sys
from typing import Any, Callable, NamedTuple

import gi
from PIL import Image

gi.require_version("Gst", "1.0")
gi.require_version("GstAudio", "1.0")
gi.require_version("GstPbutils", "1.0")
gi.require_version("GstVideo", "1.0")
from gi.repository import (GLib, Gst, GstAudio, GstPbutils,  # noqa: E402
                           GstVideo)

__all__ = ["Failure", "Frame", "Gst", "GstAudio", "GstPbutils", "GstVideo",
           "Pipeline", "WriteFailure", "bytes_of", "image_of",
           "init_gstreamer"]

# In nanoseconds. Every wait is short, so that Ctrl-C gets through.
WAIT = 10_000_000
# How many waits, a minute in all, before a pipeline counts as stalled.
PATIENCE = 6000
STALLED = "GStreamer has stopped making progress"


class Failure(Exception):
    """A reason to stop, in words for the user."""


class WriteFailure(Failure):
    """A failure to write the result, as opposed to reading the source."""


def init_gstreamer() -> None:
    Gst.init(None)
    # PyGObject makes a type on its first use, and a second streaming thread
    # can see an enum before it has its members. So all are made here.
    for name in dir(Gst):
        if name[0].isupper() and not name.isupper():
            getattr(Gst, name)


class Frame(NamedTuple):
    """An upright RGBA picture. Times are in nanoseconds."""
    image: Image.Image
    start: int = 0
    duration: int = 0


def bytes_of(sample: Any) -> bytes:
    buffer = sample.get_buffer()
    return bytes(buffer.extract_dup(0, buffer.get_size()))


def image_of(sample: Any) -> Image.Image:
    layout = GstVideo.VideoInfo.new_from_caps(sample.get_caps())
    return Image.frombuffer("RGBA", (layout.width, layout.height),
                            bytes_of(sample), "raw", "RGBA", 0, 1)


@functools.cache
def warn(text: str) -> None:
    """Once for each text, however many frames or pipelines repeat it."""
    print(f"Warning: {text}", file=sys.stderr)


class Pipeline:
    """A pipeline whose errors are exceptions, whose warnings are printed, and
    which `with` stops.

    `push` needs an appsrc named `in`, and `pull` an appsink named `out`. The
    element that writes the output is named `result`.
    """

    def __init__(self, description: str) -> None:
        try:
            self.bin = Gst.parse_launch_full(description, None,
                                             Gst.ParseFlags.FATAL_ERRORS)
        except GLib.Error as error:
            raise Failure(error.message) from error
        self.ended = False

    def __enter__(self) -> "Pipeline":
        return self

    def __exit__(self, *_: object) -> None:
        # Stopping empties the bus, so print its last warnings first.
        while message := self.bin.get_bus().pop_filtered(
                Gst.MessageType.WARNING):
            warn(message.parse_warning()[0].message)
        self.bin.set_state(Gst.State.NULL)

    def __getitem__(self, name: str) -> Any:
        return self.bin.get_by_name(name)

    def play(self) -> None:
        self.bin.set_state(Gst.State.PLAYING)

    def attach(self, pad: Any, description: str) -> Any:
        """Starts a chain of elements behind a pad, and returns its bin."""
        try:
            chain = Gst.parse_bin_from_description(description, True)
        except GLib.Error as error:
            raise Failure(error.message) from error
        self.bin.add(chain)
        chain.sync_state_with_parent()
        pad.link(chain.get_static_pad("sink"))
        return chain

    def poll(self, timeout: int = WAIT) -> None:
        bus = self.bin.get_bus()
        kinds = (Gst.MessageType.EOS | Gst.MessageType.ERROR
                 | Gst.MessageType.WARNING)
        message = bus.timed_pop_filtered(timeout, kinds)
        while message and message.type == Gst.MessageType.WARNING:
            warn(message.parse_warning()[0].message)
            message = bus.pop_filtered(kinds)
        if message and message.type == Gst.MessageType.ERROR:
            kind = WriteFailure if message.src == self["result"] else Failure
            raise kind(message.parse_error()[0].message)
        self.ended = self.ended or bool(message)

    def wait_until(self, condition: Callable[[], bool]) -> None:
        for _ in range(PATIENCE):
            if condition():
                return
            self.poll()
        raise Failure(STALLED)

    def finish(self) -> None:
        while not self.ended:
            self.poll()

    def push(self, frame: Frame) -> None:
        entry = self["in"]
        # Bounds the queue here: appsrc's own blocking would hold up Ctrl-C.
        self.wait_until(
            lambda: int(entry.get_property("current-level-buffers")) < 3)
        entry.set_property("caps", Gst.Caps.from_string(
            "video/x-raw,format=RGBA,framerate=0/1,pixel-aspect-ratio=1/1,"
            f"width={frame.image.width},height={frame.image.height}"))
        buffer = Gst.Buffer.new_wrapped(frame.image.tobytes())
        buffer.pts = frame.start
        buffer.duration = frame.duration or Gst.CLOCK_TIME_NONE
        entry.emit("push-buffer", buffer)

    def pull(self) -> Any:
        """The next sample, or None after the last."""
        for _ in range(PATIENCE):
            sample = self["out"].emit("try-pull-sample", WAIT)
            self.poll(0)
            if sample or self["out"].get_property("eos"):
                return sample
        raise Failure(STALLED)

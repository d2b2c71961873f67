"""Opening a file's tracks, to decode either its video or its sound.

GStreamer demuxes and decodes them, except that JPEG and PNG frames are left
for Pillow, because GStreamer 1.22 garbles 4:1:1 JPEG and 16-bit RGB PNG.
"""

import threading
from pathlib import Path
from typing import Any

from pipeline import Failure, Gst, GstPbutils, Pipeline

# Answers to autoplug-select: use the element offered, or hand the stream over
# as it is.
TRY, EXPOSE = range(2)
# The formats whose frames are left for Pillow to decode.
CODED = ("image/jpeg", "image/png")


def is_a(caps: Any, *prefixes: str) -> bool:
    return bool(caps and caps.to_string().startswith(prefixes))


def is_coded(pad: Any) -> bool:
    return is_a(pad.get_current_caps(), *CODED)


class Tracks:
    """Starts the pipeline's uridecodebin, named `file`, and holds its data
    back until `release`, so that the caller can link the tracks it wants.
    Only tracks of `kind`, "video" or "audio", are decoded."""

    def __init__(self, pipeline: Pipeline, path: Path, kind: str) -> None:
        self.pipeline = pipeline
        self.kind = kind
        self.held: dict[Any, int] = {}  # each pad's blocking probe
        self.undecodable: list[Any] = []  # caps that have no decoder
        self.compressed: set[str] = set()  # IDs of streams needing a decoder
        self.end = 0  # in nanoseconds; see `release`

        complete = threading.Event()
        file = pipeline["file"]
        file.set_property("uri", path.resolve().as_uri())
        file.connect("autoplug-select", self.on_candidate)
        file.connect("unknown-type", self.on_unknown)
        file.connect("pad-added", self.on_pad)
        file.connect("no-more-pads", lambda _: complete.set())
        pipeline.play()
        try:
            pipeline.wait_until(complete.is_set)
        except Failure as error:
            if missing := ", ".join(self.lacking(f"{kind}/")):
                raise Failure(f"there is no decoder for {missing}") from error
            raise
        wanted = [f"{kind}/x-raw", *(CODED if kind == "video" else ())]
        self.decoded = [pad for pad in self.held
                        if is_a(pad.get_current_caps(), *wanted)]

    def on_candidate(self, _: Any, pad: Any, caps: Any, factory: Any) -> int:
        classes = factory.get_metadata("klass")
        if "Decoder" not in classes:
            return TRY
        if ("Audio" in classes) != (self.kind == "audio"):
            return EXPOSE
        self.compressed.add(pad.get_stream_id())
        return EXPOSE if is_a(caps, *CODED) else TRY

    def on_unknown(self, _: Any, pad: Any, caps: Any) -> None:
        self.undecodable.append(caps.copy())

    def lacking(self, *prefixes: str) -> list[str]:
        """The names of the formats of these kinds that have no decoder."""
        return [GstPbutils.pb_utils_get_codec_description(caps)
                for caps in self.undecodable if is_a(caps, *prefixes)]

    def on_pad(self, _: Any, pad: Any) -> None:
        self.held[pad] = pad.add_probe(
            Gst.PadProbeType.BLOCK | Gst.PadProbeType.BUFFER,
            lambda *_: Gst.PadProbeReturn.OK)

    def on_buffer(self, pad: Any, probe: Any) -> Any:
        buffer = probe.get_buffer()
        if buffer.pts != Gst.CLOCK_TIME_NONE:
            event = pad.get_sticky_event(Gst.EventType.SEGMENT, 0)
            start = event.parse_segment().to_stream_time(
                Gst.Format.TIME, buffer.pts)
            if start != Gst.CLOCK_TIME_NONE:
                timed = buffer.duration != Gst.CLOCK_TIME_NONE
                self.end = max(self.end, start + timed * buffer.duration)
        return Gst.PadProbeReturn.OK

    def release(self, watch: bool = False) -> None:
        """Lets the data flow. Unlinked tracks are discarded. With `watch`,
        `end` is kept at the latest time that any track has reached."""
        for pad in list(self.held):
            if not pad.is_linked():
                self.pipeline.attach(pad, "fakesink sync=false async=false")
            if watch:
                pad.add_probe(Gst.PadProbeType.BUFFER, self.on_buffer)
        for pad, block in list(self.held.items()):
            pad.remove_probe(block)

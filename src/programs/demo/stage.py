"""Passing frames through the element."""

import time
from typing import Any, Iterable, Iterator

from frames import FORMATS, Frame, Layout, check_size
from pipeline import Gst, GstVideo, Pipeline


def describe(pipeline: Pipeline, seconds: float) -> str:
    stats = pipeline["filter"].get_property("stats")
    frames = stats.get_value("frames")
    if not frames:
        return "With these settings, nothing was filtered"
    return (f"{frames} frames at {frames / seconds:.0f} frames per second; "
            f"the filter took {stats.get_value('mean-time') / 1e6:.2f} ms "
            f"each on one thread ({stats.get_value('algorithm')}, "
            f"{stats.get_value('instruction-set')})")


def planes_of(info: Any) -> Iterator[tuple[int, int, int, int]]:
    """The offset, stride, bytes in a row and rows of each of GStreamer's."""
    kind = info.finfo
    for plane in range(kind.n_planes):
        c = kind.plane.index(plane)
        yield (info.offset[plane], info.stride[plane],
               -(-info.width >> kind.w_sub[c]) * kind.pixel_stride[c],
               -(-info.height >> kind.h_sub[c]))


class Stage:
    """`element` describes it, with its look and the name `filter`."""

    def __init__(self, element: str, layout: Layout) -> None:
        check_size(layout.width, layout.height)
        self.element, self.layout, self.summary = element, layout, ""
        self.count = 0  # of the frames that have passed
        self.caps = Gst.Caps.from_string(
            f"video/x-raw,format={FORMATS[layout.format]},framerate=0/1,"
            f"width={layout.width},height={layout.height}{layout.caps}")
        info = GstVideo.VideoInfo.new_from_caps(self.caps)
        self.size = info.size
        self.rows = [slice(start, start + length)
                     for offset, stride, length, count in planes_of(info)
                     for start in range(offset, offset + stride * count,
                                        stride)]

    def padded(self, pixels: bytes) -> bytes:
        if len(pixels) == self.size:
            return pixels
        result, at = bytearray(self.size), 0
        for row in self.rows:
            end = at + row.stop - row.start
            result[row], at = pixels[at:end], end
        return bytes(result)

    def filter(self, frames: Iterable[Frame]) -> Iterator[tuple[Frame, Frame]]:
        """Each frame, before and after."""
        start = time.monotonic()
        with Pipeline("appsrc name=in format=time ! taginject tags=image-"
                      f"orientation=rotate-{self.layout.turn} ! {self.element}"
                      " ! appsink name=out sync=false") as pipeline:
            pipeline["in"].set_property("caps", self.caps)
            for frame in frames:
                buffer = Gst.Buffer.new_wrapped(self.padded(frame.pixels))
                buffer.pts = max(int(frame.time * self.layout.tick * 1e9), 0)
                pipeline["in"].emit("push-buffer", buffer)
                pixels = pipeline.pull().extract_dup(0, self.size)
                if len(pixels) != len(frame.pixels):
                    pixels = b"".join(pixels[row] for row in self.rows)
                self.count += 1
                yield frame, frame._replace(pixels=pixels)
            self.summary = describe(pipeline, time.monotonic() - start)

"""Reading a video's frames.

`is_short_avi` reads an AVI's header itself because GStreamer reports one that
is cut short as a whole, shorter video, or else, when streaming, reports a
whole one that was written to a pipe as 497 days long.
"""

from pathlib import Path
from typing import Any, Iterator, Optional

from PIL import Image, ImageOps

from orientation import upright_turn
from pictures import decode_frame
from pipeline import (Failure, Frame, Gst, GstVideo, Pipeline, bytes_of,
                      image_of)
from report import note
from tracks import Tracks, is_coded

READER = "pipeline. ( uridecodebin name=file )"
# By way of 16 bits, as videoconvert's 8-bit matrix darkens by three levels.
TO_RGBA = ("videoconvert n-threads=0 ! video/x-raw,format=ARGB64 ! queue ! "
           "videoconvert dither=none ! video/x-raw,format=RGBA ! ")
SINK = "appsink name=out sync=false async=false max-buffers=2"


def square_size(caps: Any) -> tuple[int, int]:
    """The size with square pixels, by stretching and never by shrinking."""
    layout = GstVideo.VideoInfo.new_from_caps(caps)
    if not layout or not layout.width:
        raise Failure("it does not give the size of its frames")
    aspect = layout.par_n / layout.par_d or 1
    return (round(layout.width * max(aspect, 1)),
            round(layout.height / min(aspect, 1)))


def is_short_avi(path: Path) -> bool:
    """Whether this is an AVI with fewer bytes than its header states. One
    that was written to a pipe states 0xFFFFFFFF, for unknown."""
    with path.open("rb") as file:
        header = file.read(12)
    size = int.from_bytes(header[4:8], "little")
    return header[8:] == b"AVI " and path.stat().st_size < size < 0xFFFFFFFF


class Video:
    """A file's main video track, read by a pipeline made from READER."""

    def __init__(self, pipeline: Pipeline, path: Path) -> None:
        self.pipeline = pipeline
        self.path = path
        self.tracks = Tracks(pipeline, path, "video")
        missing = ", ".join(self.tracks.lacking("video/", "image/"))
        # Cover art is a JPEG or PNG track too. It must not stand in for a
        # video that cannot be decoded, nor be chosen over one that can.
        if not self.tracks.decoded or (
                missing and all(map(is_coded, self.tracks.decoded))):
            raise Failure(f"there is no decoder for {missing}" if missing
                          else "it holds no whole picture or frame of video")
        self.pad = min(self.tracks.decoded, key=is_coded)
        if len(self.tracks.decoded) > 1 or missing:
            note("only one of the video tracks is used")
        for codec in self.tracks.lacking("audio/"):
            note(f"a sound track is left out: there is no decoder for {codec}")
        kinds = [(pad.get_current_caps() or pad.query_caps(None)).to_string()
                 for pad in self.tracks.held]
        self.has_sound = any(kind.startswith("audio/") for kind in kinds)
        self.has_extras = not all(
            kind.startswith(("audio/", "video/", "image/")) for kind in kinds)
        if self.has_extras:
            note("subtitle and data tracks are left out")
        caps = self.pad.get_current_caps().to_string()
        if "bt2100" in caps or "bt2020" in caps:
            note("HDR and wide-gamut colours are not mapped, and look flat")

        self.coded = is_coded(self.pad)
        pipeline.attach(self.pad, SINK if self.coded else TO_RGBA + SINK)
        self.tracks.release(watch=True)

    def duration(self) -> int:
        """In nanoseconds, or 0 if the file does not say."""
        known, duration = self.pad.query_duration(Gst.Format.TIME)
        return max(int(duration), 0) if known else 0

    def check_complete(self) -> None:
        """Fails if the tracks end well before the stated duration, since
        demuxers give no error for a file that is cut short."""
        self.pipeline.finish()
        if is_short_avi(self.path):
            raise Failure("it is cut short")
        end, duration = self.tracks.end, self.duration()
        if not end or duration - end < max(Gst.SECOND // 4, duration // 50):
            return
        text = (f"it ends after {end / Gst.SECOND:.1f} of its "
                f"{duration / Gst.SECOND:.1f} seconds")
        # A subtitle, data or undecodable track may be what lasts longer, so
        # with one of those the file may well be whole.
        if not self.has_extras and not self.tracks.undecodable:
            raise Failure(text)
        note(text)

    def orientation_tag(self) -> Optional[str]:
        # A pad keeps two tag events: the stream's and the whole file's.
        for scope in range(2):
            if event := self.pad.get_sticky_event(Gst.EventType.TAG, scope):
                found, tag = event.parse_tag().get_string("image-orientation")
                if found:
                    return str(tag)
        return None

    def frames(self) -> Iterator[Frame]:
        """Upright, with square pixels, and all of the first one's size."""
        size = turn = None
        last = Frame(Image.Image(), -1)
        while sample := self.pipeline.pull():
            square = square_size(sample.get_caps())
            if not size:
                size = square
                turn = upright_turn(self.path, self.pad.get_stream_id() or "",
                                    self.orientation_tag())
            image = (decode_frame(bytes_of(sample)) if self.coded
                     else image_of(sample))
            if image.size != square:
                image = image.resize(square, Image.Resampling.BICUBIC)
            if image.size != size:
                image = ImageOps.pad(image, size, color="black")
            if turn is not None:
                image = image.transpose(turn)
            last = Frame(image, *timing(sample, last))
            yield last
        if not size:
            raise Failure("no frame could be decoded")


def timing(sample: Any, last: Frame) -> tuple[int, int]:
    """A frame's start and duration. Bare streams may have neither."""
    buffer = sample.get_buffer()
    start = Gst.CLOCK_TIME_NONE
    if buffer.pts != Gst.CLOCK_TIME_NONE:
        start = sample.get_segment().to_running_time(Gst.Format.TIME,
                                                     buffer.pts)
    duration = buffer.duration
    if duration in (0, Gst.CLOCK_TIME_NONE):
        duration = last.duration or Gst.SECOND // 25
    if start == Gst.CLOCK_TIME_NONE or start <= last.start:
        start = max(last.start + last.duration, 0)
    return start, duration

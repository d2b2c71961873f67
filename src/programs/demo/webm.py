"""Writing frames, and another file's sound, with GStreamer's webmmux."""

from pathlib import Path
from typing import Any, Iterable, Iterator, Optional

from PIL import Image

from pipeline import Failure, Frame, GstAudio, Pipeline
from report import note
from tracks import Tracks

# VP8 cannot signal a colour matrix, and players assume BT.601.
WRITER = ("appsrc name=in format=time ! videoconvert ! "
          "video/x-raw,format=I420,colorimetry=bt601 ! queue ! "
          "vp8enc deadline=1 threads=4 max-quantizer=12 ! queue ! "
          "webmmux name=mux ! filesink name=result async=false")
LONGEST_SIDE = 16383
DAY = 86400 * 10**9


def sound_encoder(caps: Any, compressed: bool) -> str:
    layout = GstAudio.AudioInfo.new_from_caps(caps)
    relabel = ""
    # Vorbis needs speaker positions for up to 8 channels, and takes none for
    # more. GStreamer's fallback mask is right for both.
    if layout.flags & GstAudio.AudioFlags.UNPOSITIONED or layout.channels > 8:
        mask = GstAudio.audio_channel_get_fallback_mask(layout.channels)
        relabel = ("capssetter caps=\"audio/x-raw,"
                   f"channel-mask=(bitmask){mask:#x}\" ! ")
    # audiorate fills gaps and drops overlaps, going by timestamps. qtdemux
    # gives some uncompressed sound the same timestamp throughout, so for that
    # a huge tolerance makes audiorate count samples instead.
    timing = "" if compressed else f"tolerance={DAY} skip-to-first=true"
    # The channel count is fixed, or a layout that Vorbis lacks becomes mono.
    return (f"{relabel}audioconvert ! audiorate {timing} ! audioresample ! "
            f"audio/x-raw,rate=48000,channels={layout.channels} ! "
            "vorbisenc quality=0.6 ! queue")


def add_sound(pipeline: Pipeline, source: Path) -> None:
    tracks = Tracks(pipeline, source, "audio")
    for pad in tracks.decoded:
        chain = pipeline.attach(pad, sound_encoder(
            pad.get_current_caps(), pad.get_stream_id() in tracks.compressed))
        chain.get_static_pad("src").link(
            pipeline["mux"].request_pad_simple("audio_%u"))
    tracks.release()


def timed_by_starts(frames: Iterable[Frame]) -> Iterator[Frame]:
    """Leaves only the last frame a duration. webmmux marks each frame that has
    one as a key frame, and players then seek to the wrong place."""
    last = None
    for frame in frames:
        if last:
            yield last._replace(duration=0)
        last = frame
    if last:
        yield last


def write_webm(frames: Iterable[Frame], result: Path,
               sound: Optional[Path]) -> None:
    reader = " uridecodebin name=file" if sound else ""
    with Pipeline(WRITER + reader) as pipeline:
        pipeline["result"].set_property("location", str(result))
        if sound:
            add_sound(pipeline, sound)
        pipeline.play()
        for frame in timed_by_starts(frames):
            image = frame.image
            if max(image.size) > LONGEST_SIDE:
                raise Failure(f"WebM takes {LONGEST_SIDE} pixels a side")
            if image.getchannel("A").getextrema() != (255, 255):
                note("transparent parts of a video are shown over grey")
                image = Image.alpha_composite(
                    Image.new("RGBA", image.size, "grey"), image)
            pipeline.push(frame._replace(image=image))
        pipeline["in"].emit("end-of-stream")
        pipeline.finish()

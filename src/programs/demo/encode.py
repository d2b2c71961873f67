"""Encoding frames with ffmpeg, beside other tracks of the file that they are
from. They reach it through a pipe, as NUT."""

import contextlib
import itertools
import subprocess
from pathlib import Path
from typing import Any, Iterable, Optional

from failures import WriteFailure
from frames import Frame, Layout
from report import note
from tools import FFMPEG, install, running, url
from video import Video

# VP8 cannot signal a colour matrix, and players assume BT.601.
COMPARISON = ("-c:v libvpx -deadline realtime -cpu-used 4 -qmax 12 -b:v 50M "
              "-pix_fmt yuv420p -sws_flags accurate_rnd -c:a libvorbis -q:a 6 "
              "-af aresample=48000:async=1")
LONGEST_SIDE = 16383


def encode(layout: Layout, frames: Iterable[Frame], result: Path,
           options: list[str], source: Optional[Video]) -> None:
    """For `options`, the frames are input 0, and `source` is input 1."""
    install("video")
    import av

    rest = iter(frames)
    first = next(rest)
    with running([
            *FFMPEG, "-itsoffset", f"{float(first.time * layout.tick):f}",
            "-f", "nut", "-i", "pipe:",
            *(["-i", url(source.path), *source.clock(1)] if source else []),
            "-map", "0",
            "-fps_mode:v", "passthrough", "-enc_time_base:v", str(layout.tick),
            *options, url(result)], stdin=subprocess.PIPE) as ffmpeg:
        pipe = ffmpeg.process.stdin
        # If ffmpeg hangs up, it says why.
        with contextlib.suppress(av.error.BrokenPipeError), av.open(
                f"pipe:{pipe.fileno()}", "w", format="nut") as nut:
            stream = nut.add_stream("rawvideo", layout.rate)
            stream.width, stream.height = layout.width, layout.height
            stream.pix_fmt = layout.format.replace("yuvj", "yuv")
            stream.time_base = layout.tick
            for frame in itertools.chain([first], rest):
                packet = av.Packet(frame.pixels)
                packet.stream, packet.time_base = stream, layout.tick
                packet.pts = packet.dts = frame.time
                nut.mux(packet)
        pipe.close()
        ffmpeg.finish(WriteFailure)


def write_comparison(layout: Layout, frames: Iterable[Frame], result: Path,
                     source: Optional[Video]) -> list[Any]:
    """Gives the source's tracks that go with the picture."""
    if max(layout.width, layout.height) > LONGEST_SIDE:
        raise WriteFailure(f"WebM takes {LONGEST_SIDE} pixels a side")
    options = [*COMPARISON.split(), "-map_metadata", "-1"]
    tracks = []
    for track in source.others if source else []:
        if track["codec_type"] == "audio" and "codec_name" in track:
            options += ["-map", f"1:{track['index']}"]
            tracks.append(track)
        else:
            note(f"a track is left out ({track['codec_type']})")
    encode(layout, frames, result, options, source)
    return tracks

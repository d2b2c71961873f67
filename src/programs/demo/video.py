"""Reading a video. ffprobe describes it, and ffmpeg decodes it. The frames
come through a pipe in FFmpeg's own container, NUT, which keeps their times."""

import json
import re
import struct
import subprocess
from fractions import Fraction
from pathlib import Path
from typing import Any, Iterator

from failures import Failure
from frames import FORMATS, Frame, Layout
from report import note
from tools import FFMPEG, install, output_of, running, url

# FFmpeg's names, and GStreamer's numbers.
MATRICES = {"bt709": 3, "bt601": 4, "bt2020": 6}
HDR = {"smpte2084": 14, "arib-std-b67": 15}
# The light of HDR's reference white, in nits, becomes SDR's white.
TO_LINEAR = "zscale=t=linear:npl=203,format=gbrapf32le,zscale=p=bt709"
TONE_MAP = "tonemap=mobius:param=0.7:desat=0"


def probe(path: Path, *options: str) -> Any:
    return json.loads(output_of(
        ["ffprobe", "-v", "error", "-of", "json", *options, url(path)]))


def ratio(text: str, usual: int) -> Fraction:
    over, under = map(int, re.split("[:/]", text))
    return Fraction(over, under) if over and under else Fraction(usual)


def nearest_format(name: str) -> str:
    """One that the filter takes, and that loses nothing."""
    deep = bool(re.search(r"(9|1[0246]|32|48|64)[lb]e$", name))
    if name in FORMATS:
        return name
    if name.startswith("gray"):
        return "gray16le"
    if name.startswith(("yuva", "ya")) or not re.match("yu|uy|nv|p0", name):
        return "rgba64le" if deep else "rgba"
    return "yuv444p16le" if deep else "yuv444p"


class Video:
    """A file's first video track. Cover art does not count as one."""

    def __init__(self, path: Path) -> None:
        install("video")
        self.path = path
        found = probe(path, "-show_format", "-show_streams")
        self.file, streams = found["format"], found["streams"]
        self.duration = float(self.file.get("duration", 0))
        self.track: Any = next(
            (each for each in streams if each["codec_type"] == "video"
             and not each["disposition"]["attached_pic"]), {})
        self.others = [each for each in streams if each is not self.track]
        if self.track and "codec_name" not in self.track:
            raise Failure("there is no decoder for "
                          + self.track["codec_tag_string"])
        if not self.track.get("width") or "pix_fmt" not in self.track:
            raise Failure("it holds no whole picture or frame of video")
        self.check_complete()

        self.is_hdr = self.track.get("color_transfer") in HDR
        self.is_wide = self.track.get("color_primaries") == "bt2020"
        self.fields = self.track.get("field_order", "")[-1:]  # t or b first
        # ffprobe and the filter scale have different names for these.
        self.matrix = {"bt709": "bt709", "bt470bg": "bt601",
                       "smpte170m": "bt601", "bt2020nc": "bt2020"}.get(
            self.track.get("color_space"),
            "bt709" if self.track["height"] > 576 else "bt601")
        text = next((each["displaymatrix"] for each in self.track.get(
            "side_data_list", []) if "displaymatrix" in each), "1 0 0 0 1")
        a, b, _, c, d = map(int, re.sub(r"\w+:", "", text).split()[:5])
        self.turn = ((90 if b > 0 else 270) if abs(b) > abs(a)
                     else 180 * (a < 0))
        self.is_mirrored = a * d < b * c

    def check_complete(self) -> None:
        """Demuxers give no error for a file that is cut short, and they scale
        an AVI's length to match. One that was piped states no size."""
        with self.path.open("rb") as file:
            size, kind = struct.unpack("<4xI4s", file.read(12).ljust(12))
        if kind == b"AVI " and self.path.stat().st_size < size < 0xFFFFFFFF:
            raise Failure("it is cut short")
        times = output_of(["ffprobe", "-v", "quiet", "-of", "csv=p=0",
                           "-show_entries", "packet=pts_time,duration_time",
                           url(self.path)])
        end = max((float(start) + float(length or 0) for start, length in
                   re.findall(r"(?m)^([\d.]+),([\d.]*)", times)), default=0)
        if kind != b"AVI " and 0 < end < min(self.duration - 0.25,
                                             0.98 * self.duration):
            raise Failure(f"it ends after {end:.1f} of its "
                          f"{self.duration:.1f} seconds")

    def aspect(self, upright: bool) -> Fraction:
        """A pixel's width over its height."""
        stored = ratio(self.track.get("sample_aspect_ratio", "1:1"), 1)
        return 1 / stored if upright and self.turn % 180 else stored

    def layout(self, upright: bool) -> Layout:
        size = self.track["width"], self.track["height"]
        width, height = size[::-1] if upright and self.turn % 180 else size
        # The first counts fields in some streams.
        rate = ratio(self.track["r_frame_rate"], 25)
        mean = ratio(self.track["avg_frame_rate"], 0)
        return Layout(width, height, tick=ratio(self.track["time_base"], 1),
                      rate=mean if rate == 2 * mean else rate)

    def as_stored(self, upright: bool) -> tuple[Layout, Iterator[Frame]]:
        """With its own samples, colours and pixel shape."""
        name = nearest_format(self.track["pix_fmt"])
        aspect = self.aspect(upright)
        is_yuv = name.startswith("yuv")
        full = not is_yuv or self.track.get("color_range") == "pc"
        layout = self.layout(upright)._replace(
            format=name, turn=0 if upright else self.turn,
            caps=f",pixel-aspect-ratio={aspect.numerator}/{aspect.denominator}"
            f",colorimetry={2 - full}:"
            f"{MATRICES[self.matrix] if is_yuv else 1}:"
            f"{HDR.get(self.track.get('color_transfer'), 5)}:"
            f"{7 if self.is_wide else 1}"
            + ",interlace-mode=interleaved" * (self.fields in ("t", "b")))
        return layout, self.decode(
            layout, upright, f"scale=out_range={'pc' if full else 'tv'}")

    def as_shown(self) -> tuple[Layout, Iterator[Frame]]:
        """Upright RGBA in SDR, stretched to square pixels."""
        layout = self.layout(True)
        across = max(self.aspect(True), Fraction(1))
        down = across / self.aspect(True)
        layout = layout._replace(width=round(layout.width * across),
                                 height=round(layout.height * down))
        filters = [f"scale=round(iw*{across}):round(ih*{down}):"
                   f"in_color_matrix={self.matrix}:"
                   "flags=bicubic+accurate_rnd+full_chroma_int"]
        if self.is_hdr or self.is_wide:
            note("the comparison shows HDR and wide-gamut colours in SDR")
            transfer = self.track["color_transfer"] if self.is_hdr else "bt709"
            filters += ["format=gbrap16le", "setparams=colorspace=gbr:range=pc"
                        f":color_trc={transfer}:color_primaries="
                        + ("bt2020" if self.is_wide else "bt709"), TO_LINEAR,
                        *[TONE_MAP] * self.is_hdr, "zscale=t=bt709",
                        "format=gbrap"]
        return layout, self.decode(layout, True, ",".join(filters))

    def decode(self, layout: Layout, upright: bool,
               filters: str) -> Iterator[Frame]:
        """A later frame of another size is fitted between black bars."""
        import av

        size = f"{layout.width}:{layout.height}"
        filters += f",format={layout.format}"
        # The filter pad cannot make an odd size with subsampled colours.
        if layout.format == "rgba" or not (layout.width | layout.height) % 2:
            filters += (f",scale={size}:force_original_aspect_ratio=decrease,"
                        f"pad={size}:-1:-1")
        with running([
                *FFMPEG, *["-noautorotate"] * (not upright),
                "-i", url(self.path), "-map", f"0:{self.track['index']}",
                "-vf", filters, "-s", size.replace(":", "x"),
                "-pix_fmt", layout.format, "-c:v", "rawvideo",
                "-fps_mode", "passthrough", "-enc_time_base", str(layout.tick),
                "-f", "nut", "-"], stdout=subprocess.PIPE) as ffmpeg:
            count = 0
            try:
                with av.open(f"pipe:{ffmpeg.process.stdout.fileno()}",
                             format="nut") as nut:
                    for packet in nut.demux():
                        if packet.size:
                            count += 1
                            yield Frame(bytes(packet), round(
                                packet.pts * packet.time_base / layout.tick))
            except av.FFmpegError:
                ffmpeg.process.stdout.close()
                count = 0
            if ffmpeg.finish() and count:
                note("some frames are damaged")
        if not count:
            raise Failure("no frame could be decoded")

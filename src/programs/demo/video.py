"""Reading a video. ffprobe describes it, and ffmpeg decodes it. The frames
come through a pipe in FFmpeg's own container, NUT, which keeps their times."""

import functools
import json
import re
import struct
import subprocess
from fractions import Fraction
from pathlib import Path
from typing import Any, Iterator, Optional

from colours import BT2020, HLG, PQ, Colours
from failures import Failure
from frames import FORMATS, Frame, Layout, check_size
from report import note
from scan import Scan, Times
from tools import FFMPEG, install, output_of, running, url

# FFmpeg's names, and GStreamer's numbers.
MATRICES = {"bt709": 3, "bt601": 4, "bt2020": 6}
HDR = {"smpte2084": 14, "arib-std-b67": 15}
# By codec, a field of its headers and the value that means lossless coding.
LOSSLESS = {"h264": ("qpprime_y_zero_transform_bypass_flag", "1"),
            "hevc": ("transquant_bypass_enabled_flag", "1"),
            "vp9": ("base_q_idx", "0"), "av1": ("base_q_idx", "0")}
ALWAYS_LOSSLESS = ("ffv1", "ffvhuff", "huffyuv", "magicyuv", "png", "qtrle",
                   "rawvideo", "utvideo", "v210")
# FFmpeg's own decoders for these ignore alpha.
ALPHA_DECODERS = {"vp8": "libvpx", "vp9": "libvpx-vp9"}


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

    def __init__(self, path: Path, doing: str = "Reading") -> None:
        install("video")
        self.path, self.doing = path, doing
        for each in probe(path, "-nofind_stream_info", "-show_entries",
                          "stream=width,height")["streams"]:
            check_size(each.get("width", 0), each.get("height", 0))
        found = probe(path, "-show_format", "-show_streams", "-show_chapters")
        self.file, streams = found["format"], found["streams"]
        self.chapters = found["chapters"]
        self.duration = float(self.file.get("duration", 0))
        self.track: Any = next(
            (each for each in streams if each["codec_type"] == "video"
             and not each["disposition"]["attached_pic"]), {})
        # In MP4, the chapters also show as a data track.
        self.others = [each for each in streams if each is not self.track
                       and not (self.chapters and each["codec_type"] == "data"
                                and each["codec_tag_string"] == "text")]
        if self.track and "codec_name" not in self.track:
            raise Failure("there is no decoder for "
                          + self.track["codec_tag_string"])
        if not self.track.get("width") or "pix_fmt" not in self.track:
            raise Failure("it holds no whole picture or frame of video")
        check_size(self.track["width"], self.track["height"])

        self.pixel_format, self.decoder = self.track["pix_fmt"], []
        self.tags = {key.lower(): value
                     for key, value in self.track.get("tags", {}).items()}
        if self.tags.get("alpha_mode") == "1" and self.codec in ALPHA_DECODERS:
            self.pixel_format = "yuva420p"
            self.decoder = ["-c:v", ALPHA_DECODERS[self.codec]]
        self.colours = Colours(
            BT2020 if self.track.get("color_primaries") == "bt2020" else 1,
            {"smpte2084": PQ, "arib-std-b67": HLG}.get(
                self.track.get("color_transfer"), 1))
        text = next((each["displaymatrix"] for each in self.track.get(
            "side_data_list", []) if "displaymatrix" in each), "1 0 0 0 1")
        a, b, _, c, d = map(int, re.sub(r"\w+:", "", text).split()[:5])
        self.turn = ((90 if b > 0 else 270) if abs(b) > abs(a)
                     else 180 * (a < 0))
        self.is_mirrored = a * d < b * c

    @functools.cached_property
    def scan(self) -> Scan:
        scan = Scan(self.path, self.track["index"], self.doing)
        self.check_complete(scan)
        if not scan.frames[self.track["index"]].count:
            raise Failure("no frame could be decoded")
        return scan

    @property
    def times(self) -> Times:
        return self.scan.frames[self.track["index"]]

    @property
    def fields(self) -> str:
        """t or b first, or neither. FFmpeg writes "tb" for top first."""
        return (self.scan.fields
                or self.track.get("field_order", "")[:1].strip("pu"))

    @property
    def matrix(self) -> str:
        """ffprobe and the filter scale have different names for these."""
        return {"bt709": "bt709", "bt470bg": "bt601", "smpte170m": "bt601",
                "bt2020nc": "bt2020"}.get(
            self.track.get("color_space"),
            "bt709" if self.scan.size[1] > 576 else "bt601")

    @property
    def codec(self) -> str:
        return str(self.track["codec_name"])

    @property
    def has_alpha(self) -> bool:
        return bool(re.match("yuva|ya|gbrap|rgba|bgra|argb|abgr|ayuv",
                             self.pixel_format))

    @property
    def is_full_range(self) -> bool:
        return (self.track.get("color_range") == "pc"
                or not re.match("yu|uy|nv|p0", self.pixel_format))

    @functools.cached_property
    def is_lossless(self) -> bool:
        if self.codec not in LOSSLESS:
            return self.codec in ALWAYS_LOSSLESS
        field, lossless = LOSSLESS[self.codec]
        with running([*FFMPEG, "-v", "info", "-i", url(self.path), "-map",
                      f"0:{self.track['index']}", *"-c copy -frames:v 5 -bsf:v"
                      " trace_headers -f null -".split()]) as ffmpeg:
            values = re.findall(rf"\b{field} +[01]+ = (\d+)", ffmpeg.said())
        return set(values) == {lossless}

    @functools.cached_property
    def side_data_list(self) -> list[Any]:
        """The track's, and its first frame's."""
        found = probe(self.path, "-select_streams", str(self.track["index"]),
                      "-read_intervals", "%+#1", "-show_frames")
        return [each for owner in (self.track, *found["frames"][:1])
                for each in owner.get("side_data_list", [])]

    @property
    def side_data(self) -> dict[str, Any]:
        return {key: value for each in self.side_data_list
                for key, value in each.items()}

    @property
    def last_time(self) -> float:
        """When the last frame comes, in seconds after the first."""
        return ((self.times.count - 1) * (self.times.interval or float(
            1 / self.layout(False).rate)))

    @property
    def length(self) -> float:
        """From the start of the first frame to the end of the last."""
        packets = self.scan.packets[self.track["index"]]
        held = max(self.stated_length() - self.last_time,
                   packets.end - packets.last if packets.timed else 0)
        return self.last_time + (held or float(1 / self.layout(False).rate))

    @property
    def is_steady(self) -> bool:
        """Whether the frames come at the stated rate."""
        return abs(self.last_time * self.layout(False).rate + 1
                   - self.times.count) < 0.5

    def is_in(self, container: str) -> bool:
        return container in self.file["format_name"].split(",")

    def stated_length(self) -> float:
        """Only this tells how long the last frame is held, as FFmpeg gives its
        packet the usual duration. It is 0 where it would be a guess."""
        if self.is_in("matroska") and (end := re.fullmatch(
                r"(\d+):(\d+):(\d+\.\d+)", self.tags.get("duration", ""))):
            # The tag can be left over from a longer file.
            return min(3600 * int(end[1]) + 60 * int(end[2]) + float(end[3]),
                       self.duration) - self.times.first
        return float(self.track.get("duration", 0)) * self.is_in("mov")

    def span(self, track: Any) -> Optional[tuple[float, float]]:
        """How long after the picture another track starts, and its length.
        None if it is empty, or has no times that can be compared."""
        times = self.scan.frames[track["index"]]
        if track["codec_type"] != "audio" or not times.timed:
            return None
        return (times.first - self.times.first,
                times.last - times.first + times.interval)

    def clock(self, number: int) -> list[str]:
        """An idle output for ffmpeg, when this file is its input `number`. In
        an MPEG stream, ffmpeg counts time from the earliest track that is in
        use, which must be the same for the decoder and the encoder."""
        first = min(
            [self.track, *(each for each in self.others
                           if self.scan.frames[each["index"]].timed)],
            key=lambda each: float(each.get("start_time", "inf")))
        return ["-map", f"{number}:{first['index']}",
                *"-c copy -frames 1 -f null -".split()]

    def check_complete(self, scan: Scan) -> None:
        """Demuxers do not fail on a file that is cut short, and they scale
        an AVI's length to match. One that was piped states no size."""
        with self.path.open("rb") as file:
            size, kind = struct.unpack("<4xI4s", file.read(12).ljust(12))
        if kind == b"AVI " and self.path.stat().st_size < size < 0xFFFFFFFF:
            raise Failure("it is cut short")
        end = max((each.end for each in scan.packets.values()), default=0)
        packets = scan.packets[self.track["index"]]
        # The last packet's duration can be missing, or shorter than it is.
        # Matroska's demuxer always complains of a file that is cut.
        is_early = (0 < end + packets.interval * (packets.end == packets.last)
                    < min(self.duration - 0.25, 0.98 * self.duration)
                    and packets.count != int(self.track.get("nb_frames", -1))
                    and not self.is_in("matroska"))
        is_cut = self.duration and re.search("partial file|ended prematurely",
                                             scan.complaints)
        if kind != b"AVI " and (is_early or is_cut):
            raise Failure(f"it ends after {end:.1f} of its "
                          f"{self.duration:.1f} seconds")

    def aspect(self, upright: bool) -> Fraction:
        """A pixel's width over its height."""
        stored = ratio(self.track.get("sample_aspect_ratio", "1:1"), 1)
        return 1 / stored if upright and self.turn % 180 else stored

    def layout(self, upright: bool) -> Layout:
        size = self.scan.size
        width, height = size[::-1] if upright and self.turn % 180 else size
        # The first counts fields in some streams.
        rate = ratio(self.track["r_frame_rate"], 25)
        mean = ratio(self.track["avg_frame_rate"], 0)
        return Layout(width, height, tick=ratio(self.track["time_base"], 1),
                      rate=mean if rate == 2 * mean else rate)

    def as_stored(self, upright: bool) -> tuple[Layout, Iterator[Frame]]:
        """With its own samples, colours and pixel shape."""
        name = nearest_format(self.pixel_format)
        aspect = self.aspect(upright)
        is_yuv = name.startswith("yuv")
        full = not is_yuv or self.track.get("color_range") == "pc"
        layout = self.layout(upright)._replace(
            format=name, turn=0 if upright else self.turn,
            caps=f",pixel-aspect-ratio={aspect.numerator}/{aspect.denominator}"
            f",colorimetry={2 - full}:"
            f"{MATRICES[self.matrix] if is_yuv else 1}:"
            f"{HDR.get(self.track.get('color_transfer'), 5)}:"
            f"{7 if self.colours.primaries == BT2020 else 1}"
            + ",interlace-mode=interleaved" * (self.fields in ("t", "b")))
        return layout, self.decode(
            layout, upright, f"scale=out_range={'pc' if full else 'tv'}:"
            f"in_color_matrix={self.matrix}:out_color_matrix={self.matrix}")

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
        if not self.colours.is_usual:
            note("HDR and wide-gamut colours are shown in SDR")
            filters += self.colours.to_sdr()
        return layout, self.decode(layout, True, ",".join(filters))

    def decode(self, layout: Layout, upright: bool,
               filters: str) -> Iterator[Frame]:
        """A frame that is smaller than the largest is enlarged to fit it,
        between black bars if need be."""
        import av

        if self.scan.changes_size:
            note("the frames change size, and all become "
                 f"{layout.width}x{layout.height}")
        size = f"{layout.width}:{layout.height}"
        filters += f",format={layout.format}"
        # The filter pad cannot make an odd size with subsampled colours.
        if layout.format == "rgba" or not (layout.width | layout.height) % 2:
            filters += (f",scale={size}:force_original_aspect_ratio=decrease,"
                        f"pad={size}:-1:-1")
        with running([
                *FFMPEG, *["-noautorotate"] * (not upright),
                *self.decoder, "-i", url(self.path), *self.clock(0),
                "-map", f"0:{self.track['index']}",
                "-vf", filters, "-s", size.replace(":", "x"),
                "-pix_fmt", layout.format, "-c:v", "rawvideo",
                "-fps_mode", "passthrough", "-enc_time_base", str(layout.tick),
                "-f", "nut", "-"], stdout=subprocess.PIPE) as ffmpeg:
            count, time = 0, -1
            try:
                with av.open(f"pipe:{ffmpeg.process.stdout.fileno()}",
                             format="nut") as nut:
                    for packet in nut.demux():
                        if packet.size:
                            count += 1
                            # Encoders refuse a time that is repeated.
                            time = max(time + 1, round(
                                packet.pts * packet.time_base / layout.tick))
                            yield Frame(bytes(packet), time)
            except av.FFmpegError:
                ffmpeg.process.stdout.close()
                count = 0
            if ffmpeg.finish() and count:
                note("some frames are damaged")
        if not count:
            raise Failure("no frame could be decoded")
        if count != self.times.count:
            note(f"{count} of its {self.times.count} frames could be decoded")

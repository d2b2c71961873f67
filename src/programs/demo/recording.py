"""Writing a filtered video that is otherwise like its source. What a container
takes is found by trial, with one frame."""

import itertools
from fractions import Fraction
from pathlib import Path
from typing import Iterable, Iterator, Optional

from encode import encode
from failures import WriteFailure
from frames import Frame, Layout
from report import note
from tools import FFMPEG, output_of, url
from video import Video, probe

# Each loses little that can be seen.
ENCODERS = {
    "h264": "libx264 -crf 16 -preset fast",
    "hevc": "libx265 -crf 17 -preset fast",
    "vp8": "libvpx -crf 6 -qmax 16 -b:v 50M -cpu-used 2 -auto-alt-ref 0",
    "vp9": "libvpx-vp9 -crf 20 -b:v 0 -cpu-used 3 -row-mt 1",
    "av1": "libaom-av1 -crf 20 -b:v 0 -cpu-used 6 -row-mt 1",
    "prores": "prores_ks"}
# The containers that can say which way is up.
QUICKTIME = (".mp4", ".mov", ".m4v")
COLORS = {"color_range": "range", "color_space": "colorspace",
          "color_transfer": "color_trc", "color_primaries": "color_primaries"}


def keeps_turn(source: Video, result: Path) -> bool:
    """If not, the frames must be turned upright."""
    return result.suffix.lower() in QUICKTIME and not source.is_mirrored


def hdr_parameters(source: Video) -> str:
    """What x265 needs to repeat the first frame's HDR10 metadata."""
    found = probe(source.path, "-select_streams", str(source.track["index"]),
                  "-read_intervals", "%+#1", "-show_frames")
    data = {key: value for owner in (source.track, *found["frames"][:1])
            for each in owner.get("side_data_list", [])
            for key, value in each.items()}
    text = "log-level=error"
    if "red_x" in data and "max_luminance" in data:
        text += (":master-display=G({},{})B({},{})R({},{})WP({},{})L({},{})"
                 .format(*(round(Fraction(data[f"{name}_{axis}"]) * 50000)
                           for name in ("green", "blue", "red", "white_point")
                           for axis in "xy"),
                         *(round(Fraction(data[f"{end}_luminance"]) * 10000)
                           for end in ("max", "min"))))
    if "max_content" in data:
        text += f":max-cll={data['max_content']},{data['max_average']}"
    if "dv_profile" in data:
        note("Dolby Vision's metadata is left out; the HDR base layer stays")
    return text


def encoders(source: Optional[Video], layout: Layout,
             result: Path) -> Iterator[list[str]]:
    """The source's own codec first, and the container's default last."""
    own = source.track["codec_name"] if source else "h264"
    usual = ("vp9" if result.suffix.lower() == ".webm" else
             "hevc" if layout.format.endswith("le") else "h264")
    # MPEG-2 and others count time only in frames.
    in_frames = ["-enc_time_base:v", str(1 / layout.rate)]
    for codec in dict.fromkeys((own, usual)):
        options = ["-c:v", *ENCODERS.get(codec, f"{codec} -q:v 2").split()]
        if source and codec == "hevc":
            options += ["-x265-params", hdr_parameters(source)]
            # Apple's players refuse the other tag.
            if result.suffix.lower() in QUICKTIME:
                options += ["-tag:v", "hvc1"]
        options += ["-pix_fmt",
                    source.track["pix_fmt"] if source else "yuv420p"]
        yield from (options, options + in_frames)
        note(f"{codec} cannot be written to this {result.suffix} file; trying "
             + ("FFmpeg's default" if codec == usual else usual))
    yield from (["-q:v", "2"], ["-q:v", "2", *in_frames])


def picture_options(source: Video, layout: Layout) -> list[str]:
    """Raw frames say nothing of their colours, shape or fields."""
    known = {name: source.track[key] for key, name in COLORS.items()
             if source.track.get(key, "gbr") not in ("gbr", "unknown",
                                                     "reserved")}
    options = [word for name, value in known.items()
               for word in (f"-{name.replace('range', 'color_range')}", value)]
    if not layout.format.startswith("yuv"):
        known = {}
    if source.fields in ("t", "b"):
        known["field_mode"] = f"{source.fields}ff"
        options += ["-flags:v", "+ildct+ilme"]
    aspect, matrix = source.aspect(not layout.turn), source.matrix
    return options + [
        "-vf", f"setsar={aspect}:65535,setparams=" + ":".join(
            f"{name}={value}" for name, value in
            {"field_mode": "auto", **known}.items())
        + f",scale=in_color_matrix={matrix}:out_color_matrix={matrix}:"
        f"out_range={source.track.get('color_range', 'auto')}",
        "-map_metadata", "1", "-map_chapters", "1",
        "-map_metadata:s:0", f"1:s:{source.track['index']}"]


def mark_turn(path: Path, turn: int, options: list[str]) -> None:
    """FFmpeg 5 sets a rotation only on a track that it copies."""
    plain = path.replace(path.with_stem("plain"))
    is_new = "-display_rotation" in output_of([*FFMPEG, "-h", "long"])
    output_of([
        *FFMPEG, *["-display_rotation:0", str(-turn)] * is_new, "-i",
        url(plain), *"-map 0 -dn -c copy -map_metadata 0".split(), *options,
        *["-metadata:s:0", f"rotate={360 - turn}"] * (not is_new), url(path)],
        WriteFailure)


def write_recording(layout: Layout, frames: Iterable[Frame], result: Path,
                    source: Optional[Video]) -> None:
    rest = iter(frames)
    first = next(rest)
    # H.264 and others need even sizes.
    options = (picture_options(source, layout) if source else
               ["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2"])
    tags = ["-movflags", "use_metadata_tags"] * bool(
        source and any("." in key for key in source.file.get("tags", {})))
    options += tags

    def adopt(choices: Iterable[list[str]]) -> Optional[WriteFailure]:
        """Adds the first that works to the options."""
        failure = None
        for choice in choices:
            try:
                encode(layout, [first._replace(time=0)], result,
                       [*options, *choice, "-t", "0.5"], source)
                options.extend(choice)
                return None
            except WriteFailure as error:
                failure = error
        return failure

    if failure := adopt(encoders(source, layout, result)):
        raise failure
    for track in source.others if source else []:
        kind, place = track["codec_type"], options.count("-map") + 1
        mapped = ["-map", f"1:{track['index']}",
                  f"-map_metadata:s:{place}", f"1:s:{track['index']}"]
        if kind == "data" or adopt([[*mapped, f"-c:{place}", "copy"]]):
            left_out = kind not in ("audio", "subtitle") or adopt([mapped])
            note(f"a track ({kind}) is " + ("left out" if left_out else
                 f"converted to FFmpeg's default for {result.suffix}"))
    encode(layout, itertools.chain([first], rest), result, options, source)
    if layout.turn:
        mark_turn(result, layout.turn, tags)

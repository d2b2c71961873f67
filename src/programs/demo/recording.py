"""Writing a filtered video that is otherwise like its source. What a container
takes is found by trial, with one frame."""

import itertools
from fractions import Fraction
from pathlib import Path
from typing import Any, Iterable, Iterator, Optional

from encode import encode
from failures import WriteFailure
from formats import MPEG_TS, QUICKTIME, ending
from frames import Frame, Layout
from report import note
from tools import FFMPEG, output_of, url
from video import Video

# Each loses little that can be seen.
ENCODERS = {
    "h264": "libx264 -crf 16 -preset fast",
    "hevc": "libx265 -crf 17 -preset fast",
    "vp8": "libvpx -crf 6 -qmax 16 -b:v 50M -cpu-used 2 -auto-alt-ref 0",
    "vp9": "libvpx-vp9 -crf 20 -b:v 0 -cpu-used 3 -row-mt 1",
    "av1": "libaom-av1 -crf 20 -b:v 0 -cpu-used 6 -row-mt 1",
    "prores": "prores_ks"}
LOSSLESS_ENCODERS = {
    "h264": "libx264 -qp 0 -preset fast", "hevc": "libx265 -preset fast",
    "vp9": "libvpx-vp9 -lossless 1 -cpu-used 3 -row-mt 1",
    "av1": "libaom-av1 -crf 0 -b:v 0 -aom-params lossless=1 -cpu-used 6"}
PRORES_PROFILES = {"apco": "proxy", "apcs": "lt", "apcn": "standard",
                   "apch": "hq", "ap4h": "4444", "ap4x": "4444xq"}
# FFmpeg puts any other codec into MPEG-TS as data that nothing can play.
MPEG_TS_CODECS = ("h264 hevc mpeg1video mpeg2video mpeg4 aac aac_latm ac3 dts "
                  "eac3 mp2 mp3 opus pcm_bluray s302m truehd dvb_subtitle "
                  "dvb_teletext hdmv_pgs_subtitle").split()
COLORS = {"color_range": "range", "color_space": "colorspace",
          "color_transfer": "color_trc", "color_primaries": "color_primaries"}


def may_hold(result: Path, codec: str) -> bool:
    return ending(result) not in MPEG_TS or codec in MPEG_TS_CODECS


def may_copy(result: Path, track: Any) -> bool:
    """In other containers, FFmpeg makes a video track of cover art."""
    if track["disposition"]["attached_pic"]:
        return ending(result) in QUICKTIME
    return (track["codec_type"] != "data"
            and may_hold(result, track.get("codec_name")))


def keeps_turn(source: Video, result: Path) -> bool:
    """If not, the frames must be turned upright."""
    return ending(result) in QUICKTIME and not source.is_mirrored


def x265_parameters(source: Video) -> str:
    """They repeat lossless coding, and the first frame's HDR10 metadata."""
    data = source.side_data
    text = "log-level=error" + ":lossless=1" * source.is_lossless
    if "red_x" in data and "max_luminance" in data:
        text += (":master-display=G({},{})B({},{})R({},{})WP({},{})L({},{})"
                 .format(*(round(Fraction(data[f"{name}_{axis}"]) * 50000)
                           for name in ("green", "blue", "red", "white_point")
                           for axis in "xy"),
                         *(round(Fraction(data[f"{end}_luminance"]) * 10000)
                           for end in ("max", "min"))))
    if "max_content" in data:
        text += f":max-cll={data['max_content']},{data['max_average']}"
    return text


def encoder(codec: str, source: Optional[Video], result: Path) -> list[str]:
    known = ENCODERS | (LOSSLESS_ENCODERS if source and source.is_lossless
                        else {})
    options = ["-c:v", *known.get(codec, f"{codec} -q:v 2").split(),
               "-pix_fmt:0", source.pixel_format if source else "yuv420p"]
    if source and codec == "h264" and source.pixel_format == "gbrp":
        options[1] = "libx264rgb"
    if source and codec == "hevc":
        options += ["-x265-params", x265_parameters(source)]
        # Apple's players refuse the other tag.
        if ending(result) in QUICKTIME:
            options += ["-tag:0", "hvc1"]
    if source and codec == "prores":
        options += ["-profile:0", PRORES_PROFILES.get(
            source.track["codec_tag_string"], "auto")]
    if source and source.track.get("profile", "").startswith("DNXHR"):
        options += ["-profile:0", source.track["profile"].lower().replace(
            " ", "_")] * (codec == "dnxhd")
    return options


def encoders(source: Optional[Video], layout: Layout,
             result: Path) -> Iterator[list[str]]:
    """The source's own codec first, and the container's default last."""
    usual = ("vp9" if ending(result) == ".webm" else
             "hevc" if layout.format.endswith("le") else "h264")
    # MPEG-2 and others count time only in frames, and so does AVI.
    in_frames = ["-enc_time_base:v", str(1 / layout.rate)]
    for codec in dict.fromkeys((source.codec if source else usual, usual)):
        if may_hold(result, codec):
            options = encoder(codec, source, result)
            if source and ending(result) == ".avi" and source.is_steady:
                options += in_frames
            yield from (options, options + in_frames)
        note(f"{codec} cannot be written to this {result.suffix} file; trying "
             + ("FFmpeg's default" if codec == usual else usual))
    yield from (["-q:v", "2"], ["-q:v", "2", *in_frames])


def picture_options(source: Video, layout: Layout) -> list[str]:
    """Raw frames say nothing of their colours, shape or fields."""
    known = {name: source.track[key] for key, name in COLORS.items()
             if source.track.get(key, "gbr") not in ("gbr", "unknown",
                                                     "reserved")}
    # A quarter turn makes columns of the fields.
    is_interlaced = source.fields and source.turn == layout.turn
    known["field_mode"] = f"{source.fields}ff" if is_interlaced else "prog"
    parameters = "setparams=" + ":".join(
        f"{name}={value}" for name, value in known.items())
    filters = [
        f"setsar={source.aspect(not layout.turn)}:65535",
        *[parameters] * layout.format.startswith("yuv"),
        f"scale=in_color_matrix={source.matrix}:out_color_matrix="
        f"{source.matrix}:out_range={source.track.get('color_range', 'auto')}",
        parameters]
    return [*["-flags:v", "+ildct+ilme"] * bool(is_interlaced),
            "-filter:0", ",".join(filters), "-map_metadata", "1",
            "-map_chapters", "1",
            "-map_metadata:s:0", f"1:s:{source.track['index']}"]


def holding_last(source: Video, layout: Layout) -> list[str]:
    """The pipe carries no durations, so a last frame that is held gets its own
    here. As a key frame it is also the last packet. Its duration is given as a
    share of its time, because FFmpeg 5 tells setts the wrong time base."""
    last, held = source.times.count - 1, source.length - source.last_time
    if not last or held * layout.rate < 1.5:
        return []
    return ["-force_key_frames:0", f"expr:eq(n,{last})", "-forced-idr:0", "1",
            "-bsf:0", f"setts=pts=PTS:dts=DTS:duration=if(eq(N\\,{last})\\,"
            f"(PTS-STARTPTS)*{held / source.last_time:.9f}\\,DURATION)"]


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
                    source: Optional[Video]) -> list[Any]:
    """Gives the source's other tracks that the result should have."""
    rest = iter(frames)
    first = next(rest)
    # H.264 and others need even sizes.
    options = (picture_options(source, layout) if source else
               ["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix="
                "bt601,setparams=colorspace=smpte170m"])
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
    tracks = []
    for track in source.others if source else []:
        kind, place = track["codec_type"], options.count("-map") + 1
        mapped = ["-map", f"1:{track['index']}",
                  f"-map_metadata:s:{place}", f"1:s:{track['index']}"]
        if (not may_copy(result, track)
                or adopt([[*mapped, f"-c:{place}", "copy"]])):
            if kind not in ("audio", "subtitle") or adopt([mapped]):
                note(f"a track ({kind}) is left out")
                continue
            note(f"a track ({kind}) is converted to FFmpeg's default for "
                 f"{result.suffix}")
        tracks.append(track)
    options += holding_last(source, layout) if source else []
    encode(layout, itertools.chain([first], rest), result, options, source)
    if layout.turn:
        mark_turn(result, layout.turn, tags)
    return tracks

# SPDX-License-Identifier: LGPL-2.1-or-later
"""What the demo's videos keep, and what it says of the rest."""

import os
import shlex
import shutil
from unittest import mock

import numpy as np

from media import (H264, OFF, TONE, Case, facts, ffmpeg, frame_times, probe,
                   samples)
from support import main


class Videos(Case):
    def copy(self, source, name, options):
        ffmpeg("-i", source, "-c", "copy", *shlex.split(options),
               self.folder / name)
        return self.folder / name

    def test_only_listed_formats_are_written(self):
        source = self.video("a.mp4", H264)
        for name in "new/a.m3u8", "a.mpd":
            self.assertIn("must end in one of .mp4",
                          self.demo(source, "-o", name, status=1))
        self.assertCountEqual(os.listdir(self.folder), ["a.mp4", "frame.bmp"])
        self.assertEqual(probe(self.keep(source, "a.gif"), "v",
                               "packet=duration_time"), [0.04] * 10)

    def test_tracks_start_as_they_did(self):
        plain = self.video("a.mkv", f"{TONE.format(440)} {H264} -c:a ac3")
        # FFmpeg 5 and 7 give setts different time bases; MPEG-TS has one.
        plain = self.copy(plain, "a.ts", "")
        for source, result in self.keep_all([
                self.copy(plain, name, f"-bsf:{late} setts=ts=TS+27000")
                for name, late in (("b.ts", "v"), ("c.m2ts", "a"))]):
            was, now = (np.diff(probe(each, "", "stream=start_time"))[0]
                        for each in (source, result))
            self.assertGreater(abs(was), 0.25)
            self.assertAlmostEqual(now, was, delta=0.01)

    def test_field_order(self):
        for source, result in self.keep_all([
                self.video(name, f"-vf setfield={name[:3]} -flags +ildct+ilme "
                           f"-c:v {codec}") for name, codec in (
                               ("tff.mov", "prores_ks"), ("bff.mkv", "ffv1"),
                               ("bff.mts", "libx264"))]):
            frame = facts(result)["frames"][0]
            self.assertEqual(
                (frame["interlaced_frame"], frame["top_field_first"]),
                (1, source.stem == "tff"), source.name)

    def test_alpha_is_kept_or_named(self):
        source = self.video("a.webm", "-vf format=yuva420p,geq=lum='p(X\\,Y)'"
                            ":a=X -c:v libvpx-vp9 -deadline realtime")
        was, now = (np.float32(samples(each, "rgba", "-c:v", "libvpx-vp9"))
                    for each in (source, self.keep(source)))
        self.assertLess(abs(was - now)[3::4].mean(), 1)
        self.keep(source, "b.mp4")
        self.assertIn("transparency changes from graded to none", self.said)

    def test_lossless_coding(self):
        for source, result in self.keep_all([
                self.video("a.m4v", f"{H264} -qp 0", 0.2),
                self.video("b.webm", "-c:v libvpx-vp9 -lossless 1 -pix_fmt "
                           "yuv420p", 0.2)], *OFF):
            np.testing.assert_array_equal(samples(result, "yuv420p"),
                                          samples(source, "yuv420p"))

    def test_a_call_that_grows(self):
        source = self.folder / "call.h264"
        source.write_bytes(b"".join(
            self.video(f"{size}.h264", f"{H264} -s {size}").read_bytes()
            for size in ("40x30", "160x120")))
        result = self.keep(source, "a.mkv", *OFF)
        self.assertIn("all become 160x120", self.said)
        was, now = (np.float32(samples(each, "gray")[-160 * 120:])
                    for each in (self.folder / "160x120.h264", result))
        self.assertLess(abs(was - now).mean(), 2)

    def test_unusual_times(self):
        (_, repeated), (source, held) = self.keep_all([
            self.copy(self.video("a.webm", "-c:v libvpx"), "b.webm",
                      r"-bsf:v 'setts=ts=if(eq(N\,4)\,PREV_OUTPTS\,TS)'"),
            self.copy(self.video("a.mp4", "-c:v libx264"), "b.mp4",
                      "-bsf:v 'setts=pts=PTS:dts=DTS:duration="
                      r"if(eq(N\,9)\,25600\,DURATION)'")])
        self.assertEqual(len(frame_times(facts(repeated))), 10)
        was, *kept = (probe(each, "v", "format=duration")[0]
                      for each in (source, held, self.keep(held, "c.mkv")))
        self.assertGreater(was, 2)
        np.testing.assert_allclose(kept, was, atol=0.05)
        slow = self.keep(self.video("a.flv", "-r 1", 3), "c.mp4")
        self.assertEqual(frame_times(facts(slow))[:3], [0, 1, 2])

    def test_a_cut_matroska_file_is_refused(self):
        source = self.video("a.mkv", f"{H264} -g 1")
        os.truncate(source, source.stat().st_size * 85 // 100)
        self.assertIn("it ends after",
                      self.demo(source, "-o", "b.mkv", status=1))

    def test_cover_art(self):
        source = self.video(
            "a.mp4", f"-i {self.picture('cover.png')} -map 0 -map 1 -c:0 "
            "libx264 -c:1 copy -disposition:1 attached_pic")
        self.assertEqual([track["disposition"]["attached_pic"] for track
                          in facts(self.keep(source))["streams"]], [0, 1])

    def test_pal_colours_and_lost_tags(self):
        source = self.video("a.mkv", "-c:v mpeg2video -vf setparams=color_trc="
                            "bt470bg:color_primaries=bt470bg -color_trc "
                            "gamma28 -color_primaries bt470bg "
                            "-metadata mood=calm")
        track = facts(self.keep(source, "a.mp4"))["streams"][0]
        self.assertEqual((track["color_transfer"], track["color_primaries"]),
                         ("bt470bg", "bt470bg"))
        self.assertRegex(self.said, "metadata is lost.*mood")

    def test_a_result_that_differs_gets_no_name(self):
        """An ffmpeg that is given more options stands in for a faulty one."""
        source = self.video("a.mkv", f"{TONE.format(440)} {H264} -c:a flac")
        faulty = self.folder / "bin/ffmpeg"
        faulty.parent.mkdir()
        faulty.write_text(
            '#!/bin/bash\n[[ ${!#} == *draft* ]] || FAULT=\nexec '
            f'{shutil.which("ffmpeg")} "${{@:1:$#-1}}" $FAULT "${{!#}}"\n')
        faulty.chmod(0o755)
        for fault, words in (
                ("-bsf:v noise=drop=eq(n\\,9)", "frames would change from 10"),
                ("-bsf:a setts=ts=TS+0.5/TB", "against the picture")):
            with mock.patch.dict(os.environ, FAULT=fault, PATH=(
                    f"{faulty.parent}:{os.environ['PATH']}")):
                self.assertIn(words, self.demo(source, "-o", "b.mkv",
                                               status=1))
            self.assertFalse((self.folder / "b.mkv").exists())


if __name__ == "__main__":
    main()

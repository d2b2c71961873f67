# SPDX-License-Identifier: LGPL-2.1-or-later
"""The demo's --output, which must change the look and nothing else."""

import os
import resource
import subprocess

import numpy as np
from PIL import Image

from media import (DEMO, H264, HDR, PROFILE, SMALL, TONE, Case, facts, ffmpeg,
                   first_frame, frame_times, probe)
from support import main

KEPT = ("codec_name width height pix_fmt color_range color_space "
        "color_transfer color_primaries sample_aspect_ratio").split()
MAKER, ORIENTATION, MORE, EXPOSURE = 0x010F, 0x0112, 0x8769, 0x829A


def sound(path):
    return ffmpeg("-i", path, *"-map a -c copy -f data -".split())


class Output(Case):
    def assert_kept(self, source):
        result = self.keep(source, None, "--light=0")
        before, after = facts(source), facts(result)
        for key in KEPT:
            if key in before["streams"][0]:
                self.assertEqual(after["streams"][0].get(key),
                                 before["streams"][0][key], (source.name, key))
        self.assertEqual(frame_times(after), frame_times(before))
        self.assert_alike(first_frame(result), first_frame(source))
        return after

    def test_codecs_and_formats(self):
        for name, options in (
                ("a.mp4", f"{H264} -colorspace bt709 -color_range pc"),
                ("b.mov", "-c:v prores_ks -pix_fmt yuv422p10le"),
                ("c.webm", "-c:v libvpx-vp9 -s 157x119 -pix_fmt yuv420p"),
                ("d.avi", "-c:v mjpeg -q:v 2 -pix_fmt yuvj422p"),
                ("d.ts", "-c:v mpeg2video -q:v 2"),
                ("e.mkv", "-c:v ffv1 -pix_fmt gbrp16le"),
                ("f.mkv", "-vf setsar=4/3,select='lt(n\\,3)+eq(n\\,8)' "
                 f"-fps_mode vfr {H264}")):
            self.assert_kept(self.video(name, options))

    def test_hdr(self):
        after = self.assert_kept(self.video(
            "a.mp4", HDR.format("smpte2084") + " -c:v libx265 -x265-params "
            "'log-level=none:max-cll=900,300:master-display=G(13250,34500)"
            "B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,50)'"))
        self.assertRegex(str(after["frames"][0]),
                         "'red_x': '34000/50000'.*'max_content': 900")

    def test_phone_recording(self):
        plain = self.video(
            "plain.mov",
            f"{TONE.format(440)} {H264} -metadata:s:a language=fra "
            "-metadata creation_time=2020-01-02T03:04:05Z -metadata "
            "com.apple.quicktime.make=Maker -movflags use_metadata_tags")
        data = plain.read_bytes()
        at = data.index(b"tkhd") + 44
        turned = np.array([0, 1 << 16, 0, -1 << 16, 0], ">i4").tobytes()
        plain.write_bytes(data[:at] + turned + data[at + len(turned):])

        after = self.assert_kept(plain)
        self.assertEqual(sound(self.folder / "kept.mov"), sound(plain))
        self.assertEqual(after["streams"][1]["tags"]["language"], "fra")
        self.assertRegex(str(after["format"]["tags"]), "2020-01-02")
        self.assertEqual(after["format"]["tags"]["com.apple.quicktime.make"],
                         "Maker")

        # WebM has no H.264, no AAC and no rotation.
        other = self.keep(plain, "other.webm", "--light=0")
        self.assert_alike(first_frame(other), first_frame(plain))
        self.assert_tone(other, 0, 440)
        self.assertRegex(self.said, "(?s)h264 cannot.*converted")

    def test_video_that_starts_after_its_sound(self):
        ffmpeg("-itsoffset", "0.2", "-i", self.video("a.mkv", H264),
               *TONE.format(440).split(), *"-c:v copy -c:a flac".split(),
               self.folder / "b.mkv")
        self.assertEqual(frame_times(
            self.assert_kept(self.folder / "b.mkv"))[0], 0.2)

    def test_photos(self):
        exif = Image.Exif()
        exif.update({MAKER: "Maker", ORIENTATION: 6, MORE: {EXPOSURE: 0.5}})
        source = self.picture("a.jpg", SMALL.transpose(Image.ROTATE_90),
                              exif=exif, icc_profile=PROFILE, quality=95)
        for suffix in "jpg", "png", "webp", "tiff", "heic", "avif":
            result = self.keep(source, f"b.{suffix}", "--light=0")
            if suffix in ("heic", "avif"):
                result = self.keep(result, "c.jpg", "--light=0")
            with Image.open(result) as picture:
                self.assert_alike(picture, SMALL)
                self.assertEqual(picture.info["icc_profile"], PROFILE, suffix)
                kept = picture.getexif()
                self.assertEqual(kept[MAKER], "Maker", suffix)
                self.assertEqual(kept.get(ORIENTATION, 1), 1)
                self.assertEqual(kept.get_ifd(MORE)[EXPOSURE], 0.5, suffix)

    def test_animation(self):
        source = self.picture(
            "a.gif", save_all=True, duration=[40, 200, 80],
            append_images=[SMALL.rotate(5), SMALL.rotate(10)])
        for name in "b.gif", "b.webm", "b.mp4":
            self.assertCountEqual(probe(self.keep(source, name), "v",
                                        "packet=pts_time"), [0, 0.04, 0.24])

    def test_the_look(self):
        dim = self.picture("a.png", SMALL.point(lambda level: level // 2))
        levels = [np.mean(Image.open(self.keep(dim, None, f"--light={light}")))
                  for light in (0, 0.5, 1)]
        self.assertTrue(levels[0] + 5 < levels[1] < levels[2] - 5, levels)
        for source in (self.picture("b.webp", lossless=True),
                       self.picture("c.tiff", compression="tiff_lzw")):
            off = self.keep(source, None, "--light=0", "--smoothing=0",
                            "--denoising=0")
            self.assertEqual(Image.open(off).tobytes(), SMALL.tobytes())
        self.assertEqual(Image.open(off).info["compression"], "tiff_lzw")
        for option in "--light=2", "--denoising=nan":
            self.assertIn("must be from 0", self.demo(option, status=2))

    def test_exposure_and_warmth(self):
        """A stop is a factor of 1.37 in levels."""
        grey = self.picture("a.png", Image.new("RGB", (64, 64), (100,) * 3))

        def colour(*options):
            return Image.open(self.keep(grey, None, "--light=0", *options)
                              ).getpixel((32, 32))

        for stops in -2, 1:
            np.testing.assert_allclose(colour("--exposure", str(stops)),
                                       100 * 1.37 ** stops, rtol=0.05)
        for warmth in -1, 1:
            red, green, blue = colour(f"--warmth={warmth}")
            self.assertGreater(warmth * (red - green), 2)
            self.assertGreater(warmth * (green - blue), 2)
        for name, most in ("exposure", 2), ("warmth", 1):
            for value in -most - 0.1, most + 0.1, "nan":
                self.assertIn(f"--{name} must be from -{most} to {most}",
                              self.demo(f"--{name}={value}", status=2))

    def test_several_files(self):
        (self.folder / "bad.jpg").write_text("not a picture")
        (self.folder / "more").mkdir()
        said = self.demo(self.picture("a.png"), "bad.jpg",
                         self.picture("more/a.png"), self.video("b.mp4", H264),
                         "--output", "new/out", status=1)
        self.assertCountEqual(os.listdir(self.folder / "new/out"),
                              ["a.png", "b.mp4"])
        self.assertRegex(said, r"(?s)Cannot read bad.jpg.*earlier file.*\[4/4]"
                               ".*2 of 4 files failed")
        self.assertIn("names a folder",
                      self.demo("a.png", "b.mp4", "-o", "c.jpg", status=2))

    def test_never_writes_over_its_input(self):
        source = self.picture("a.png")
        data = source.read_bytes()
        (self.folder / "link.png").symlink_to(source)
        for output in "a.png", ".", "link.png":
            self.assertIn("it is an input",
                          self.demo("a.png", "-o", output, status=1))
        self.assertEqual(source.read_bytes(), data)

    def test_failure_leaves_nothing(self):
        photo, clip = self.picture("a.png"), self.video("a.mp4", H264)
        before = set(os.listdir(self.folder))
        for source, name in ((photo, "b.mp4"), (clip, "b.jpg"),
                             (clip, "new/b.what")):
            self.assertIn(f"Cannot write {name}",
                          self.demo(source, "-o", name, status=1))
        for source in photo, clip:
            done = subprocess.run(
                [*DEMO, source, "-o", f"b{source.suffix}"], cwd=self.folder,
                capture_output=True, text=True, preexec_fn=lambda:
                resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)))
            self.assertRegex(done.stderr, "^(Note.*\n)*Cannot write")
        self.assertEqual(set(os.listdir(self.folder)), before)


if __name__ == "__main__":
    main()

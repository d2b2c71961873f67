# SPDX-License-Identifier: LGPL-2.1-or-later
"""What the demo's photos and animations keep, and what it says of the rest."""

import os
import resource
import struct
import subprocess
import sys
import zlib

import cv2
import numpy as np
from PIL import Image, ImageSequence, JpegImagePlugin, PngImagePlugin

from media import DEMO, OFF, PROFILE, SMALL, Case, ffmpeg, samples
from support import main, run

XMP = ('<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.'
       'org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:own="urn:own" '
       'xmlns:GCamera="http://ns.google.com/photos/1.0/camera/" '
       'own:Album="Summer" GCamera:MotionPhoto="1"/></rdf:RDF></x:xmpmeta>')
EVEN = SMALL.crop((0, 0, 160, 120))
# Prints the peak memory of the command that it is given, in kilobytes.
PEAK = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:]); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)")


def pages(path):
    with Image.open(path) as picture:
        return [(page.convert("RGBA"), page.info["duration"])
                for page in ImageSequence.Iterator(picture)]


class Photos(Case):
    def peak_memory(self, *arguments):
        *said, peak = subprocess.check_output(
            [sys.executable, "-c", PEAK, *DEMO, *arguments], cwd=self.folder,
            # Meson's setting makes malloc touch memory that is never used.
            env={**os.environ, "MALLOC_PERTURB_": "0"},
            stderr=subprocess.STDOUT, text=True).splitlines()
        return "\n".join(said), int(peak) / 1000

    def test_16_bits(self):
        noise = np.random.default_rng(1).integers(0, 65536, (24, 32, 4))
        sources = []
        for name, channels in (("rgba.png", 4), ("grey.png", 1),
                               ("rgb.tif", 3)):
            sources.append(self.folder / name)
            cv2.imwrite(str(sources[-1]), np.uint16(noise[..., :channels]))
        run("exiftool -n -Orientation=6 rgba.png rgb.tif", self.folder)
        for source, result in self.keep_all(sources, *OFF):
            stored = noise[..., :{"rgba": 4, "grey": 1, "rgb": 3}[source.stem]]
            np.testing.assert_array_equal(
                np.atleast_3d(cv2.imread(str(result), cv2.IMREAD_UNCHANGED)),
                np.rot90(stored, -(source.stem != "grey")))
        self.assertNotIn("Note", self.said)
        self.keep(sources[2], "a.bmp")
        self.assertIn("bit depth changes from 16 to 8", self.said)

    def test_jpeg_sampling(self):
        for source, result in self.keep_all([
                self.picture(f"{n}.jpeg", subsampling=n) for n in range(2)]):
            with Image.open(result) as picture:
                self.assertEqual(JpegImagePlugin.get_sampling(picture),
                                 int(source.stem))

    def test_xmp_stays_and_a_motion_clip_is_named(self):
        data = self.picture("a.jpg").read_bytes()
        xmp = b"http://ns.adobe.com/xap/1.0/\0" + XMP.encode()
        source = self.folder / "100%d.jpg"
        source.write_bytes(
            data[:2] + struct.pack(">HH", 0xFFE1, len(xmp) + 2) + xmp
            + data[2:] + b"\0\0\0\x18ftypmp42")
        for name in "b.jpg", "b.webp":
            kept = self.keep(source, name).read_bytes()
            self.assertIn(b"Summer", kept)
            self.assertNotIn(b"MotionPhoto", kept)
            self.assertRegex(self.said, "motion clip.* left out")

    def test_a_preview_does_not_make_a_jpeg_lossless(self):
        source = self.picture("a.jpg", format="MPO", save_all=True,
                              append_images=[SMALL.reduce(4)])
        self.assertIn(b"VP8 ", self.keep(source, "a.webp").read_bytes()[:64])

    def test_png_chunks_and_alpha(self):
        extras = PngImagePlugin.PngInfo()
        extras.add(b"gAMA", struct.pack(">I", 100000))
        extras.add_text("Prompt", "a cat")
        image = SMALL.copy()
        image.putalpha(Image.linear_gradient("L").resize(SMALL.size))
        source = self.picture("a.png", image, pnginfo=extras,
                              icc_profile=PROFILE)
        with Image.open(self.keep(source)) as kept:
            self.assertEqual((kept.info["gamma"], kept.info["Prompt"]),
                             (1, "a cat"))
        with Image.open(self.keep(source, "b.webp", *OFF)) as kept:
            self.assertEqual(kept.tobytes(), image.tobytes())
        self.assertRegex(self.said, "lost.*gAMA")
        self.keep(source, "b.gif")
        self.assertIn("from graded to clear or opaque", self.said)

    def test_odd_exif_does_not_stop_a_batch(self):
        # The GPS table has one tag, whose type should be unsigned.
        exif = struct.pack("<6s4sI HHHIII HHHIII ii", b"Exif", b"II*", 8,
                           1, 0x8825, 4, 1, 26, 0, 1, 6, 10, 1, 44, 0, -7, 2)
        for _, result in self.keep_all([
                self.picture("a.jpg", exif=exif),
                self.picture("b.jpg", exif=exif[:21])], "--light=0"):
            with Image.open(result) as picture:
                self.assert_alike(picture, SMALL)

    def test_the_primary_picture_of_a_heic(self):
        self.picture("a.png", EVEN.rotate(180))
        self.picture("b.png", EVEN)
        run("heif-enc -q 90 -o a.heic a.png b.png", self.folder)
        source = self.folder / "a.heic"
        data = bytearray(source.read_bytes())
        second = run("heif-info a.heic", self.folder).split("(id=")[-1]
        struct.pack_into(">H", data, data.index(b"pitm") + 8,
                         int(second.partition(")")[0]))
        source.write_bytes(data)
        self.keep(source, "b.heif", "--light=0")
        self.assertIn("but the primary is left out", self.said)
        run("heif-convert b.heif c.png", self.folder)
        with Image.open(self.folder / "c.png") as picture:
            self.assert_alike(picture, EVEN)

    def test_hdr_photo(self):
        ffmpeg("-i", self.picture("a.png", EVEN), "-vf", "format=gbrp,zscale="
               "tin=bt709:pin=bt709:t=smpte2084:p=bt2020:npl=203,"
               "format=gbrp16le,format=rgb48be,setparams=color_trc=unknown:"
               "color_primaries=unknown", self.folder / "pq.png")
        run("avifenc --depth 10 --cicp 9/16/9 --min 0 --max 8 pq.png a.avif",
            self.folder)
        kept = self.folder / "a.avif"
        for name in "b.heic", "c.avif":
            kept = self.keep(kept, name, *OFF)
            self.assertNotIn("Note", self.said)
            self.assertIn(b"nclx\0\x09\0\x10", kept.read_bytes())
        self.assertRegex(run("avifdec c.avif c.png", self.folder),
                         "Bit Depth *: 10")
        was, now = (np.float32(samples(self.folder / each, "rgb48le"))
                    for each in ("pq.png", "c.png"))
        self.assertLess(abs(was - now).mean(), 2 * 257)
        with Image.open(self.keep(kept, "b.jpg", *OFF)) as shown:
            self.assertLess(abs(np.float32(shown) - EVEN).mean(), 12)
        self.assertIn("from HDR (PQ) to sRGB", self.said)

    def test_lossless_heic_and_avif(self):
        """HEIC holds YCbCr, and converting to that rounds."""
        self.picture("a.png", EVEN)
        run("avifenc --lossless a.png a.avif && "
            "heif-enc -L -p chroma=444 -o a.heic a.png", self.folder)
        for (_, result), error in zip(self.keep_all(
                [self.folder / "a.avif", self.folder / "a.heic"], *OFF),
                (0, 2)):
            run(f"heif-convert {result} b.png", self.folder)
            with Image.open(self.folder / "b.png") as picture:
                self.assertLessEqual(abs(np.float32(picture) - EVEN).max(),
                                     error)

    def test_a_profile_that_heif_convert_refuses(self):
        """It is for grey, and heif-convert writes an RGB picture."""
        profile = PROFILE[:16] + b"GRAY" + PROFILE[20:]
        source = self.picture("a.png", EVEN.convert("L"), icc_profile=profile)
        self.assertIn(profile, self.keep(source, "b.heic").read_bytes())
        self.assertNotIn("profile", self.said)

    def test_animations(self):
        frames = [SMALL.convert("RGBA") for _ in range(3)]
        frames[1].paste((0, 0, 0, 0), (31, 21, 60, 50))
        frames[2].paste((255, 0, 0, 255), (71, 21, 90, 50))
        source = self.picture(
            "a.webp", frames[0], save_all=True, append_images=frames[1:],
            lossless=True, duration=[40, 200, 80], loop=3, icc_profile=PROFILE)
        for name, loop, error in (("b.webp", 3, 0), ("b.apng", 3, 0),
                                  ("b.gif", 2, 4)):
            result = self.keep(source, name, *OFF)
            kept, delays = zip(*pages(result))
            self.assertEqual(delays, (40, 200, 80))
            self.assertIn(PROFILE[:100] if name != "b.apng" else b"iCCP",
                          result.read_bytes())
            with Image.open(result) as picture:
                self.assertEqual(picture.info["loop"], loop)
            if name == "b.gif":  # Pillow disposes of a frame to a colour
                kept = samples(result, "rgba").reshape(3, 121, 161, 4)
            for now, was in zip(map(np.float32, kept), map(np.array, frames)):
                np.testing.assert_array_equal(now[..., 3], was[..., 3])
                self.assertLessEqual(abs(now - was)[was[..., 3] > 0].mean(),
                                     error)

    def test_memory_does_not_grow_with_an_animation(self):
        peaks = []
        for count in 3, 80:
            first, *rest = (Image.new("L", (640, 480), n)
                            for n in range(count))
            self.picture("a.gif", first, save_all=True, append_images=rest)
            said, peak = self.peak_memory("a.gif", "-o", "b.gif", *OFF)
            self.assertIn("Wrote", said)
            peaks.append(peak)
        self.assertLess(peaks[1] - peaks[0], 30)

    def test_size_is_judged_from_the_header(self):
        """Only a picture within the limit is found to be cut short."""
        data = bytearray(self.picture("a.png").read_bytes())
        for size, words in (((16385, 9000), "16384 pixels a side"),
                            ((60000, 60000), "16384 pixels a side"),
                            ((16320, 12240), "truncated")):
            struct.pack_into(">II", data, 16, *size)
            struct.pack_into(">I", data, 29, zlib.crc32(data[12:29]))
            (self.folder / "b.png").write_bytes(data)
            said, peak = self.peak_memory("b.png", "-o", "c.png")
            self.assertIn(words, said)
            self.assertLess(peak, 200)

    def test_a_disk_that_fills_at_the_last_bytes(self):
        source = self.picture("a.png")
        for name in "b.jpg", "b.bmp":
            earlier = self.keep(source, name).read_bytes()
            done = subprocess.run(
                [*DEMO, source, "-o", name], cwd=self.folder, text=True,
                capture_output=True, preexec_fn=lambda: resource.setrlimit(
                    resource.RLIMIT_FSIZE, (len(earlier) - 1,) * 2))
            self.assertEqual(done.returncode, 1)
            self.assertIn("File too large", done.stderr)
            self.assertEqual((self.folder / name).read_bytes(), earlier)

    def test_a_new_folder_does_not_hide_the_input(self):
        data = self.picture("a.png").read_bytes()
        self.assertIn("it is an input",
                      self.demo("a.png", "-o", "new/../a.png", status=1))
        self.assertEqual(os.listdir(self.folder), ["a.png"])
        self.assertEqual((self.folder / "a.png").read_bytes(), data)


if __name__ == "__main__":
    main()

"""Making files for the demo, running it, and looking at what it wrote."""

import io
import json
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from PIL import Image, ImageCms

from support import ROOT

PHOTO = ROOT / "tests/data/astronaut.png"
DEMO = [sys.executable, "-B", ROOT / "src/programs/demo/demo.py"]
SMALL = Image.open(PHOTO).convert("RGB").crop((150, 60, 311, 181))
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
OFF = ("--light=0", "--smoothing=0", "--denoising=0")
H264 = "-c:v libx264 -preset ultrafast -pix_fmt yuv420p"
TONE = "-f lavfi -i sine={}:d=0.4"
HDR = ("-vf format=gbrp,zscale=tin=bt709:pin=bt709:t={0}:p=bt2020:m=bt2020nc:"
       "r=tv:npl=203,format=yuv420p10le -color_trc {0} "
       "-color_primaries bt2020 -colorspace bt2020nc")


def ffmpeg(*arguments):
    return subprocess.check_output(
        ["ffmpeg", "-nostdin", "-v", "error", *arguments])


def first_frame(path):
    return Image.open(io.BytesIO(ffmpeg(
        "-i", path, *"-frames:v 1 -pix_fmt rgb24 -c:v png".split(),
        "-f", "image2pipe", "-")))


def probe(path, streams, entries):
    found = json.loads(subprocess.check_output(
        ["ffprobe", "-v", "error", "-of", "json", "-select_streams", streams,
         "-show_entries", entries, path]))
    section, key = entries.split("=")
    return [float(entry[key])
            for entry in found.get(f"{section}s") or [found[section]]]


def facts(path):
    return json.loads(subprocess.check_output(
        [*"ffprobe -v error -of json -show_format -show_streams "
         "-show_frames".split(), path]))


def frame_times(found):
    start = float(found["format"].get("start_time", 0))
    return [round(float(frame["pts_time"]) - start, 3)
            for frame in found["frames"] if frame["media_type"] == "video"]


def samples(path, layout, *options):
    """Every frame, as FFmpeg decodes it. `options` are for the input."""
    return np.frombuffer(ffmpeg(
        *options, "-i", path, "-pix_fmt", layout,
        *"-fps_mode passthrough -f rawvideo -".split()),
        np.uint16 if layout.endswith("le") else np.uint8)


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="bilateralo1-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.output = self.folder / "output"

    def demo(self, *arguments, status=0):
        done = subprocess.run(
            [*DEMO, *arguments], cwd=self.folder, timeout=100, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, status, done.stdout)
        self.assertNotRegex(done.stdout, "Traceback|CRITICAL")
        return done.stdout

    def result(self, source):
        self.said = self.demo(source)
        (result,) = [path for path in self.output.iterdir()
                     if path.stem == f"{source.stem}-before-after"]
        return result

    def keep(self, source, name=None, *options):
        result = self.folder / (name or f"kept{source.suffix}")
        self.said = self.demo(source, "--output", result, *options)
        return result

    def keep_all(self, sources, *options):
        """In one run, which is quicker. Gives each source with its result."""
        self.said = self.demo(*sources, "--output", "kept/", *options)
        return [(each, self.folder / "kept" / each.name) for each in sources]

    def picture(self, name, image=SMALL, **options):
        image.save(self.folder / name, **options)
        return self.folder / name

    def video(self, name, options, seconds=0.4):
        still = self.picture("frame.bmp", SMALL.crop((0, 0, 160, 120)))
        ffmpeg("-loop", "1", "-t", str(seconds), "-i", still,
               *shlex.split(options), self.folder / name)
        return self.folder / name

    def assert_alike(self, picture, expected):
        self.assertEqual(picture.size, expected.size)
        change = (np.float32(picture.convert("RGB"))
                  - np.float32(expected.convert("RGB")))
        self.assertTrue(0 < abs(change).mean() < 6, abs(change).mean())
        self.assertLess(abs(change.mean((0, 1))).max(), 2)

    def assert_pair(self, both, expected, error):
        """The expected picture is on the left, and smoother on the right."""
        self.assertEqual(both.size, (2 * expected.width, expected.height))
        before, after = np.hsplit(np.array(both.convert("RGB"), float), 2)
        difference = before - np.array(expected.convert("RGB"))
        self.assertLessEqual(abs(difference).mean(), error)
        self.assertLess(abs(difference.mean()), 2.5)
        self.assertLess(abs(difference[:, -1]).mean(), 12)
        self.assertTrue(0 < abs(after - before).mean() < 6)

    def check_picture(self, source, expected=SMALL, error=0):
        both = Image.open(self.result(source))
        self.addCleanup(both.close)
        self.assert_pair(both, expected, error)
        return both

    def check_video(self, source, expected=None):
        result = self.result(source)
        self.assert_pair(first_frame(result),
                         expected or first_frame(source), 5)
        return result

    def assert_tone(self, path, track, pitch):
        samples = np.frombuffer(ffmpeg(
            "-i", path, "-map", f"a:{track}",
            *"-ac 1 -ar 8000 -f f32le -".split()), np.float32)
        self.assertAlmostEqual(len(samples) / 8000, 0.4, delta=0.08)
        self.assertGreater(samples.std(), 0.01)
        self.assertAlmostEqual(abs(np.fft.rfft(samples, 8000)).argmax(),
                               pitch, delta=3)

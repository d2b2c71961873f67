# SPDX-License-Identifier: LGPL-2.1-or-later
"""The OBS filter in libobs, through tests/obs/host.c."""

import json
import os
import re
import subprocess
from pathlib import Path

import cv2
import numpy as np

from support import ROOT, Scratch, main, run

BUILD = Path(os.environ["BUILD"])
MODULE = BUILD / "src/obs/bilateralo1.so"
WIDTH, HEIGHT = 320, 256
FACE = np.s_[100:150, 135:185]
OFF = dict(light=0, smoothing=0, denoising=0)
BT601, BT709, BT2100 = 1, 2, 4
# FFmpeg's name for each format of OBS, and each plane's bytes and rows for one
# pixel.
ONE, HALF, QUARTER = (1, 1), (0.5, 1), (0.5, 0.5)
TWO, FOUR = (2, 1), (4, 1)
FORMATS = {
    "I444": ("yuv444p", ONE, ONE, ONE),
    "I420": ("yuv420p", ONE, QUARTER, QUARTER),
    "NV12": ("nv12", ONE, (1, 0.5)),
    "I422": ("yuv422p", ONE, HALF, HALF),
    "YVYU": ("yvyu422", TWO), "YUY2": ("yuyv422", TWO),
    "UYVY": ("uyvy422", TWO),
    "RGBA": ("rgba", FOUR), "BGRA": ("bgra", FOUR), "BGRX": ("bgr0", FOUR),
    "BGR3": ("bgr24", (3, 1)), "Y800": ("gray", ONE),
    "I40A": ("yuva420p", ONE, QUARTER, QUARTER, ONE),
    "I42A": ("yuva422p", ONE, HALF, HALF, ONE),
    "YUVA": ("yuva444p", ONE, ONE, ONE, ONE), "AYUV": ("yuva444p", FOUR),
    "I010": ("yuv420p10le", TWO, (1, 0.5), (1, 0.5)),
    "P010": ("p010le", TWO, (2, 0.5)),
    "I210": ("yuv422p10le", TWO, ONE, ONE),
    "I412": ("yuv444p12le", TWO, TWO, TWO),
    "YA2L": ("yuva444p12le", TWO, TWO, TWO, TWO),
}


def convert(data, source, target):
    return subprocess.run(
        f"ffmpeg -v error -f rawvideo -pix_fmt {source} -s {WIDTH}x{HEIGHT} "
        "-i - -sws_flags bicubic+accurate_rnd+full_chroma_int -f rawvideo "
        f"-pix_fmt {target} -".split(),
        input=data, stdout=subprocess.PIPE, check=True).stdout


def encode(picture, name):
    data = convert(picture.tobytes(), "bgra", FORMATS[name][0])
    if name == "AYUV":  # which is V, U, Y, A in memory
        data = np.frombuffer(data, np.uint8).reshape(4, -1)[[2, 1, 0, 3]].T
        return data.tobytes()
    return data


def decode(data, name):
    if name == "AYUV":
        data = np.frombuffer(data, np.uint8).reshape(-1, 4).T[[2, 1, 0, 3]]
        data = data.tobytes()
    return np.frombuffer(convert(data, FORMATS[name][0], "bgra"),
                         np.uint8).reshape(HEIGHT, WIDTH, 4)


def dim_face():
    photo = cv2.imread(str(ROOT / "tests/data/astronaut.png"))
    return cv2.cvtColor(
        np.uint8(photo[:HEIGHT, 64:64 + WIDTH] * (0.55, 0.5, 0.45)),
        cv2.COLOR_BGR2BGRA)


def job(name, data, **more):
    planes = [dict(bytes=int(WIDTH * across), rows=int(HEIGHT * down))
              for across, down in FORMATS[name][1:]]
    is_rgb = name[:3] in ("RGB", "BGR", "Y80")
    return {"format": name, "data": data, "width": WIDTH, "height": HEIGHT,
            "planes": planes, "space": BT601, "full": int(is_rgb), **more}


class Obs(Scratch):
    def filter(self, *jobs):
        """Gives each job's result. `troubles` has what the filter says."""
        files = [self.root / str(i) for i in range(len(jobs))]
        for each, file in zip(jobs, files):
            file.write_bytes(each.pop("data"))
            each["file"] = str(file)
        said = run(
            f"xvfb-run -a {BUILD}/tests/obs-host {MODULE} "
            f"{self.write('jobs', json.dumps({'jobs': jobs}))}",
            LIBGL_ALWAYS_SOFTWARE=1, HOME=self.root)
        self.troubles = re.findall("trouble: (.*)", said)
        self.assertEqual(len(self.troubles), len(jobs), said)
        return [file.read_bytes() for file in files]

    def element(self, data, caps, settings=""):
        (self.root / "in").write_bytes(data)
        run(f"gst-launch-1.0 filesrc location=in blocksize={len(data)} "
            f"! video/x-raw,width={WIDTH},height={HEIGHT},framerate=30/1,"
            f"{caps} ! bilateralo1call {settings} ! filesink location=out",
            self.root)
        return (self.root / "out").read_bytes()

    def assert_same(self, ours, theirs, kind=np.uint8):
        """The filter is built without ORC, which rounds another way."""
        apart = np.int32(np.frombuffer(ours, kind)) - np.frombuffer(theirs,
                                                                    kind)
        self.assertLessEqual(abs(apart).max(), 1 if kind == np.uint8 else 4)

    def test_every_format_is_lit_alike(self):
        """With `warmth`, channels that were swapped would turn blue."""
        before = dim_face()
        results = self.filter(*(
            job(name, encode(before, name), settings=dict(warmth=1))
            for name in FORMATS))
        self.assertEqual(set(self.troubles), {""})
        wanted = decode(results[0], "I444")
        for name, result in zip(FORMATS, results):
            after = decode(result, name)
            self.assertGreater(
                after[FACE][..., 1].mean() / before[FACE][..., 1].mean(),
                1.3, name)
            self.assertEqual(after[..., 3].min(), 255, name)
            if name != "Y800":
                np.testing.assert_allclose(
                    after[FACE].mean((0, 1)), wanted[FACE].mean((0, 1)),
                    atol=4, err_msg=name)

    def test_range_matrix_and_hdr(self):
        cases = (("I420", "I420", "bt601", dict()),
                 ("I420", "I420", "bt709", dict(space=BT709)),
                 ("I420", "I420", "1:3:5:1", dict(space=BT709, full=1)),
                 ("RGBA", "RGBA", "2:1:7:1", dict(full=0)),
                 ("P010", "P010_10LE", "bt2100-pq", dict(space=BT2100, trc=2)),
                 ("I010", "I420_10LE", "bt2100-hlg", dict(space=BT2100,
                                                          trc=3)))
        data = [encode(dim_face(), case[0]) for case in cases]
        results = self.filter(*(
            job(name, each, settings=dict(warmth=1, exposure=0.5), **more)
            for (name, _, _, more), each in zip(cases, data)))
        for (name, layout, colors, _), each, ours in zip(cases, data, results):
            theirs = self.element(
                each, f"format={layout},colorimetry={colors}",
                "warmth=1 exposure=0.5")
            if name == "P010":
                ours, theirs = ((np.frombuffer(both, "<u2") >> 6).tobytes()
                                for both in (ours, theirs))
            self.assert_same(ours, theirs,
                             np.uint16 if "10" in name else np.uint8)

    def test_a_flipped_face_is_smoothed(self):
        picture, look = dim_face(), {**OFF, "smoothing": 1}
        upright, flipped = (decode(each, "BGRA") for each in self.filter(
            job("BGRA", picture.tobytes(), settings=look),
            job("BGRA", picture[::-1].tobytes(), settings=look, flip=1)))
        change = cv2.norm(upright, picture)
        self.assertGreater(change, 100)
        self.assertLess(cv2.norm(upright, flipped[::-1].copy()), 0.6 * change)

    def test_what_is_transparent_is_no_light(self):
        picture = dim_face()
        picture[:, :70] = 200, 200, 200, 255
        opaque = encode(picture, "I40A")
        picture[:, :70, 3] = 0
        clear = encode(picture, "I40A")
        ours, other = self.filter(job("I40A", clear), job("I40A", opaque))
        self.assert_same(ours, self.element(clear, "format=A420"))
        self.assertLess(cv2.PSNR(*(decode(each, "I40A")[:, 70:].copy()
                                   for each in (ours, other))), 45)

    def test_fields_are_kept_apart_for_a_deinterlacer(self):
        picture = dim_face()
        picture[1::2, :, :3] += 8
        data = encode(picture, "YUY2")
        (ours,) = self.filter(job("YUY2", data, interlaced=1))
        self.assert_same(ours, self.element(
            data, "format=YUY2,interlace-mode=interleaved"))

    def test_saved_settings_and_sliders(self):
        data = encode(dim_face(), "NV12")
        look = dict(light=0.5, exposure=-1, warmth=0.3, smoothing=1,
                    denoising=2, budget=0)
        usual, saved, off, beyond = self.filter(
            job("NV12", data), job("NV12", data, settings=look),
            job("NV12", data, settings={**OFF, "exposure": 0, "warmth": 0},
                follows=1),
            job("NV12", data, settings={**OFF, "light": 7}))
        self.assert_same(usual, self.element(data, "format=NV12"))
        self.assert_same(saved, self.element(data, "format=NV12", " ".join(
            f"{name}={value}" for name, value in look.items())))
        self.assertEqual(off, data)
        self.assert_same(beyond, self.element(data, "format=NV12",
                                              "smoothing=0 denoising=0"))

    def test_a_frame_that_it_cannot_take_passes_and_is_explained(self):
        wide = bytes(range(50)) * 800
        result, _ = self.filter(
            job("Y800", wide, width=20000, height=2,
                planes=[dict(bytes=20000, rows=2)]),
            job("Y800", encode(dim_face(), "Y800"), follows=1))
        self.assertEqual(result, wide)
        self.assertRegex(self.troubles[0], "passes unchanged.*20000x2")
        self.assertEqual(self.troubles[1], "")

    def test_needs_only_libobs_and_the_c_library(self):
        self.assertLessEqual(
            set(re.findall(r"NEEDED +(\w+)", run(f"objdump -p {MODULE}"))),
            {"libc", "libm"})
        self.assertEqual(
            set(run(f"nm -D -u -j {MODULE} | grep -v '@\\|^_'").split()),
            set((ROOT / "src/obs/obs.def").read_text().split("EXPORTS")[1]
                .split()))
        self.assertEqual(run(
            f"nm -D --defined-only -j {MODULE} | grep -v ^obs_ || true"), "")


if __name__ == "__main__":
    main()

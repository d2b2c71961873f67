# SPDX-License-Identifier: LGPL-2.1-or-later
"""The npm package's module under Node, against the element. `.ci/web` has the
tests in browsers, and sets FRAMES for a longer look at the memory."""

import json
import os
import unittest

import cv2
import numpy as np

from clips import luma
from support import ROOT, main, run
from wasm import Module, build, dim_caller

FOLDER = ROOT / "build-web"
WIDTH, HEIGHT = 480, 272
# The manual's bounds for two instruction sets, where faces are found.
MOST_APART, MEAN_APART = 4, 0.02


def in_layout(frame, layout):
    if layout == "NV12":
        chroma = frame[HEIGHT:].reshape(2, -1).T
        return np.vstack([frame[:HEIGHT], chroma.reshape(-1, WIDTH)])
    code = {"RGBA": cv2.COLOR_YUV2RGBA_I420, "BGRX": cv2.COLOR_YUV2BGRA_I420}
    return cv2.cvtColor(frame, code[layout]) if layout in code else frame


class Web(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.clip = dim_caller(WIDTH, HEIGHT, 20, (0.6, 0.5, 0.42))

    def native(self, frames, layout, settings=""):
        np.array(frames).tofile(FOLDER / "in")
        run(f"gst-launch-1.0 filesrc location=in ! rawvideoparse "
            f"format={layout.lower()} width={WIDTH} height={HEIGHT} "
            f"framerate=30/1 ! bilateralo1call {settings} "
            "! filesink location=out", FOLDER)
        return np.int16(np.fromfile(FOLDER / "out", np.uint8)).reshape(
            np.shape(frames))

    def assert_as_native(self, layout, **look):
        frames = [in_layout(frame, layout) for frame in self.clip]
        with Module(FOLDER) as module:
            ours = [module(frame, layout, look=look or None)
                    for frame in frames]
        theirs = self.native(frames, layout, " ".join(
            f"{name}={value}" for name, value in look.items()))
        apart = abs(theirs - ours)
        print(f"# {layout}: at most {apart.max()}, mean {apart.mean():.3f}")
        self.assertGreater(abs(theirs - frames).mean(), 0.5)
        self.assertLessEqual(apart.max(), MOST_APART)
        self.assertLessEqual(apart.mean(), MEAN_APART)

    def test_formats_match_the_element(self):
        for layout in "I420", "NV12", "RGBA", "BGRX":
            self.assert_as_native(layout)

    def test_amounts_match_the_element(self):
        self.assert_as_native("I420", light=0.3, smoothing=1, denoising=0)
        self.assert_as_native("I420", light=0, smoothing=0, denoising=2)
        self.assert_as_native("I420", exposure=-0.7, warmth=0.4)

    def test_exposure_and_warmth_alone(self):
        """A stop is a factor of 1.37 in levels."""
        grey = np.full((HEIGHT, WIDTH, 4), 100, np.uint8)

        def colour(**look):
            with Module(FOLDER) as module:
                return module(grey, "RGBA", look=dict(
                    light=0, smoothing=0, denoising=0, **look))[99, 99, :3]

        for stops in -2, 1:
            np.testing.assert_allclose(colour(exposure=stops),
                                       100 * 1.37 ** stops, rtol=0.05)
        self.assertTrue((np.diff(np.int16(colour(warmth=1))) < -2).all())
        self.assertTrue((np.diff(np.int16(colour(warmth=-1))) > 2).all())

    def test_report_and_budget(self):
        with Module(FOLDER) as module:
            for i in range(50):
                module(self.clip[i % len(self.clip)], look=dict(budget=1e-4))
        report = module.reply["report"]
        self.assertEqual(report["faces"], 1)
        for name in "gain", "noise", "recentTime", "shed":
            self.assertGreater(report[name], 0.1, name)

    def test_wrappers_refuse_wrong_amounts(self):
        for maker in "createProcessor", "createEffect":
            for name, most in ("exposure", 2), ("warmth", 1):
                said = run(
                    "node -e 'import(\"bilateralo1\").then(all => {"
                    f"for (const share of [-1, 1, -1.5, 1.5]) try {{"
                    f"all.{maker}().set({{ {name}: share * {most} }}) }}"
                    "catch (error) { console.log(String(error)) } })'",
                    FOLDER / "package")
                self.assertEqual(said.splitlines(), [
                    f"RangeError: {name} must be a number from -{most} to "
                    f"{most}, not the number {share * most:g}"
                    for share in (-1.5, 1.5)])

    def test_misspelt_options_are_refused(self):
        for call in ("createEnhancer({ smothing: 1 })",
                     "createEffect({ smothing: 1 })",
                     "createProcessor().set({ smothing: 1 })"):
            self.assertRegex(run(
                f"node -e 'import(\"bilateralo1\").then(all => all.{call})"
                ".catch(error => console.log(String(error)))'",
                FOLDER / "package"),
                'TypeError: "smothing" is not one of light, .*smoothing')

    def test_a_small_step_back_in_time_is_no_gap(self):
        def after_step(microseconds):
            with Module(FOLDER) as module:
                for frame in self.clip[:10]:
                    module(frame)
                return module(self.clip[10], timestamp=300000 + microseconds)

        steady, gap = after_step(1e6 / 30), after_step(3e6)
        self.assertGreater(abs(np.int16(steady) - gap).mean(), 0.5)
        self.assertLess(abs(np.int16(steady) - after_step(-250000)).mean(),
                        0.001)
        np.testing.assert_array_equal(after_step(-251000), gap)

    def test_a_size_that_changes(self):
        with Module(FOLDER) as module:
            for size in (320, 180), (960, 540), (160, 120), (480, 272):
                (frame,) = dim_caller(*size, 1)
                self.assertGreater(luma(module(frame)).mean(),
                                   1.3 * luma(frame).mean())

    def test_errors_name_the_cause(self):
        frame = self.clip[0]
        with Module(FOLDER) as module:
            for wrong, cause in (
                    (dict(look=dict(light=2, smoothing=0, denoising=0)),
                     "light"),
                    (dict(look=dict(exposure=-3)), "exposure"),
                    (dict(look=dict(warmth=2)), "warmth"),
                    (dict(width=20000), "20000"), (dict(turns=7), "turns"),
                    (dict(planes=[dict(offset=0, stride=8)] * 3), "stride"),
                    (dict(format="I420P10"), "I420P10")):
                np.testing.assert_array_equal(module(frame, **wrong), frame)
                self.assertIn(cause, module.reply["error"])
            self.assertTrue((module(frame) != frame).any())

    def test_memory_is_flat(self):
        clips = self.clip, dim_caller(320, 180, 20)
        with Module(FOLDER) as module:
            for i in range(int(os.environ.get("FRAMES", 200))):
                module(clips[i // 20 % 2][i % 20], look=dict(
                    light=1, smoothing=i % 7 / 6, denoising=i % 5 / 2))
                if i == 79:
                    early = module.reply["memory"]
            self.assertEqual(module.reply["memory"], early)

    def test_the_package(self):
        (package,) = json.loads(run("npm pack --dry-run --json 2>/dev/null",
                                    FOLDER / "package"))
        self.assertLess(package["size"], 2e6)
        self.assertLessEqual(
            {"NOTICE", "licences/Apache-2.0", "licences/LGPL-3"},
            {each["path"] for each in package["files"]})
        self.assertIn(f" {package['version']}\n",
                      run("gst-inspect-1.0 bilateralo1call"))
        self.assertEqual(run(
            "node -e 'import(\"bilateralo1\").then(all => console.log("
            "Object.keys(all).join(), all.isSupported()))'",
            FOLDER / "package", NO_COLOR=1),
            "createEffect,createEnhancer,createProcessor,enhance,isSupported "
            "false\n")


if __name__ == "__main__":
    build(FOLDER)
    main()

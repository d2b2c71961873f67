# SPDX-License-Identifier: LGPL-2.1-or-later
"""The presets of the other elements, and holes, on scenes made of photos."""

import cv2
import numpy as np

from recipes import recipe
from support import ROOT, Scratch, main, run

SIZE = 1280, 720


def photo(name, size=SIZE):
    return cv2.resize(cv2.imread(str(ROOT / f"tests/data/{name}.png")), size)


def figure():
    """A shape with lobes, from 0 to 1, and one photo in it on another."""
    y, x = np.mgrid[-360:360, -640:640]
    inside = np.hypot(x, y) < 230 + 70 * np.sin(7 * np.arctan2(y, x))
    return inside, np.where(inside[..., None], photo("coffee"),
                            photo("astronaut")[..., ::-1])


def error(found, wanted):
    return np.sqrt(np.mean((np.float64(found) - wanted)**2))


class Effects(Scratch):
    def launch(self, command, result, inputs):
        for name, picture in inputs.items():
            cv2.imwrite(str(self.root / f"{name}.png"), picture)
        self.assertNotRegex(run(command, self.root), "WARNING|CRITICAL")
        return cv2.imread(str(self.root / f"{result}.png"), -1)

    def through(self, element, picture, **sides):
        return self.launch(
            f"gst-launch-1.0 filesrc location=in.png ! pngdec ! {element} "
            "name=it ! pngenc ! filesink location=out.png "
            + " ".join(f"filesrc location={pad}.png ! pngdec ! it.{pad}"
                       for pad in sides), "out", {"in": picture, **sides})

    def test_depth_beats_scaling(self):
        inside, picture = figure()
        depth = np.uint16(np.where(inside, 1200, 3000) + np.arange(1280) // 4)
        small = depth[4::8, 4::8]
        found = self.launch(recipe("@preset=depth"), "large-depth",
                            {"small-depth": small, "picture": picture})
        self.assertLess(error(found, depth),
                        0.7 * error(cv2.resize(small, SIZE), depth))

    def test_matte_beats_scaling(self):
        inside, picture = figure()
        matte = np.uint8(inside) * 255
        small = matte[4::8, 4::8]
        found = self.launch(recipe("@preset=matte"), "matte",
                            {"small-mask": small, "picture": picture})
        self.assertLess(error(found, matte),
                        0.8 * error(cv2.resize(small, SIZE), matte))

    def test_holes_are_filled_at_no_blend(self):
        random = np.random.default_rng(1)
        depth = np.uint16(random.normal(2000, 20, (96, 128)))
        holes = random.random(depth.shape) < 0.2
        found = self.through("bilateralo1 sigma-s=4 holes=fill blend=0",
                             np.uint16(depth * ~holes))
        self.assertTrue(np.array_equal(found[~holes], depth[~holes]))
        self.assertLess(abs(found[holes] - 2000.0).max(), 15)

    def test_call_keeps_features(self):
        """Eyes and mouth, by how much of their detail is left."""
        def detail(picture):
            grey = np.float32(cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY))
            fine = grey - cv2.GaussianBlur(grey, (0, 0), 3)
            return np.hstack([fine[92:112, 190:260].flat,
                              fine[136:156, 202:246].flat])

        for brightness in 1, 0.35:
            face = np.uint8(photo("astronaut", (512, 512)) * brightness)
            kept = {settings: np.corrcoef(detail(face), detail(self.through(
                f"bilateralo1cartoon {settings}", face)))[0, 1]
                for settings in ("", "@preset=call")}
            self.assertGreater(kept["@preset=call"], 0.85, brightness)
            self.assertGreater(kept["@preset=call"], kept[""] + 0.05)

    def test_deep_has_fainter_rings(self):
        """Bright posts stand before a dark wall, and focus goes from the one
        to the other."""
        def defocus(picture, radius):
            disc = np.float32(cv2.getStructuringElement(
                cv2.MORPH_ELLIPSE, (2 * radius + 1,) * 2))
            return cv2.filter2D(picture, -1, disc / disc.sum())

        random = np.random.default_rng(1)
        wall = np.float32(photo("coffee", (320, 240)) * 0.3)
        cover = np.zeros_like(wall)
        for x in range(40, 320, 80):
            cover[80:160, x:x + 14] = 1
        posts = cover * np.float32(random.uniform(120, 255, (240, 320, 1)))
        first, *rest = (
            np.uint8(defocus(wall, 12 - near) * (1 - defocus(cover, near))
                     + defocus(posts, near)) for near in range(0, 13, 2))
        sides = {f"sink_{i}": each for i, each in enumerate(rest)}
        beside = (defocus(cover, 14) > 0.001) & (cover == 0)
        rings = {settings: error(self.through(
            f"bilateralo1focus {settings}", first, **sides)[beside],
            wall[beside]) for settings in ("", "@preset=deep")}
        self.assertLess(rings["@preset=deep"], 0.85 * rings[""])


if __name__ == "__main__":
    main()

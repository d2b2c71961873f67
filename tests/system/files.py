# SPDX-License-Identifier: LGPL-2.1-or-later
"""Deep files, as editors and cameras write them, behind stock decoders."""

import tempfile
import unittest

import cv2
import numpy as np

from support import ROOT, main, run

# How FFmpeg makes each, and the bits that it holds.
FILES = {
    "422.mp4": ("-c:v libx264 -pix_fmt yuv422p10le", 10),
    "12-bit.mp4": ("-c:v libx265 -pix_fmt yuv420p12le", 12),
    "422.mov": ("-c:v prores_ks -pix_fmt yuv422p10le", 10),
    "4444.mov": ("-c:v prores_ks -profile:v 4 -pix_fmt yuva444p10le", 10),
    "planar.mkv": ("-c:v ffv1 -pix_fmt gbrp12le", 12),
    "grey.png": ("-pix_fmt gray16be", 16),
    "rgba.png": ("-pix_fmt rgba64be", 16),
}


def first_channel(folder, name, element):
    """As GStreamer's own unpacking gives it, in 16 bits."""
    layout = "ARGB64" if name in ("planar.mkv", "rgba.png") else "AYUV64"
    run(f"gst-launch-1.0 filesrc location={name} ! decodebin {element} "
        "! videoconvert matrix-mode=none dither=none "
        f"! video/x-raw,format={layout} ! filesink location=out", folder)
    pixels = np.fromfile(f"{folder}/out", np.uint16).reshape(-1, 180, 320, 4)
    return np.float32(pixels[0, :, :, 1])


class Files(unittest.TestCase):
    def test_each_links_and_keeps_its_bits(self):
        inner = (slice(16, -16),) * 2
        with tempfile.TemporaryDirectory() as folder:
            for name, (options, bits) in FILES.items():
                run(f"ffmpeg -i {ROOT}/tests/data/coffee.png -vf scale=320:180"
                    f" {options} {name}", folder)
                before = first_channel(folder, name, "")
                after = first_channel(folder, name, "! bilateralo1 sigma-s=4")
                wanted = cv2.bilateralFilter(before, 33, 20 * 257, 4)
                self.assertGreater(
                    cv2.PSNR(after[inner], wanted[inner], 65535), 50, name)
                self.assertGreater(len(np.unique(after)),
                                   min(2 ** bits / 2, 3000), name)


if __name__ == "__main__":
    main()

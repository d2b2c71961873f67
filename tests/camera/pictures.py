# SPDX-License-Identifier: LGPL-2.1-or-later
"""Frames for a webcam to play, and measuring the frames that come out. YUV is
BT.601 in limited range, as webcams give it and as apps take it."""

import io

import numpy as np
from PIL import Image

import browser

BARS = np.array(browser.COLOURS)
VIVID_BARS = 191 * np.array([(1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0),
                             (1, 0, 1), (1, 0, 0), (0, 0, 1), (0, 0, 0)])
TO_YUV = np.array([(65.481, 128.553, 24.966), (-37.797, -74.203, 112),
                   (112, -93.786, -18.214)]) / 255
BLACK = (16, 128, 128)


def bars(fourcc, width, height):
    def rows(values, count):
        row = np.uint8(values.round()).repeat(width // len(BARS), 0)
        return np.broadcast_to(row, (count, *row.shape))

    if fourcc == "MJPG":
        data = io.BytesIO()
        Image.fromarray(rows(BARS, height)).save(
            data, "JPEG", quality=95, subsampling="4:2:2")
        return data.getvalue()
    yuv = rows(BARS @ TO_YUV.T + BLACK, height)
    luma, chroma = yuv[..., 0], yuv[:, ::2, 1:].reshape(height, width)
    return {"YUYV": np.dstack([luma, chroma]).tobytes(),
            "NV12": luma.tobytes() + chroma[::2].tobytes()}[fourcc]


class Picture:
    """One frame of planar 4:2:0 or 4:2:2."""

    def __init__(self, data, width, height):
        self.size = width, height
        samples = np.frombuffer(data, np.uint8)
        self.luma = samples[:width * height].reshape(height, width)
        self.chroma = samples[width * height:].reshape(2, -1, width // 2)

    def colour(self, box):
        """The mean red, green and blue of a box: x, y, width and height."""
        x, y, width, height = map(int, box)
        step = self.size[1] // self.chroma.shape[1]
        yuv = np.array([
            self.luma[y:y + height, x:x + width].mean(),
            *self.chroma[:, y // step:(y + height) // step,
                         x // 2:(x + width) // 2].mean((1, 2))])
        return np.linalg.solve(TO_YUV, yuv - BLACK)

    def is_black(self):
        return (abs(self.luma - 16.).max() <= 1
                and abs(self.chroma - 128.).max() <= 1)

    def bars_error(self, colours, shape=16 / 9):
        """The worst error in levels, for a camera of some shape that is shown
        whole, with black on each side if it is narrow."""
        width, height = self.size
        side = round((width - height * shape) / 2)
        bar = (width - 2 * side) / len(colours)
        wanted = [(side + bar * (i + 0.25), bar / 2, colour)
                  for i, colour in enumerate(colours)]
        if side:
            wanted += [(x, side - 4, 0) for x in (0, width - side + 4)]
        return max(abs(self.colour((x, y, across, 8)) - colour).max()
                   for x, across, colour in wanted
                   for y in (0, height / 2, height - 8))

    def as_face(self):
        """Measured as the page in the browser measures it."""
        return browser.Frame({"size": list(self.size), **{
            name: [self.colour(box) for box in boxes]
            for name, boxes in browser.AREAS.items()}})

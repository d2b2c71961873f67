# SPDX-License-Identifier: LGPL-2.1-or-later
"""A model of a small camera, for noise as cameras make it.

Photons and the amplifier make white noise, but only on the sensor. Filling in
the mosaic, mixing the colours, the camera's own blur, its tone curve, its
sharpening and JPEG then spread the noise over several pixels, and make it
differ by colour and by brightness."""

import dataclasses

import cv2
import numpy as np

GAMMA = 2.2
# Undoes the overlap of the sensor's colour filters, which amplifies colour
# noise. The order is blue, green, red.
UNMIX = np.float32([[1.35, -0.3, -0.05], [-0.15, 1.3, -0.15],
                    [-0.05, -0.35, 1.4]])
# Blue and red get less light than green, and more gain.
SENSITIVITY = 0.55, 1, 0.7


def blurred(picture, sigma):
    return cv2.GaussianBlur(picture, (0, 0), sigma) if sigma else picture


@dataclasses.dataclass
class Camera:
    electrons: float  # that white gives a green pixel
    blur: float = 0  # of light, in pixels; colour gets twice as much again
    sharpening: float = 0.5
    jpeg: int = 0  # a quality, or 0 for raw video
    read_noise: float = 2  # in electrons

    def expose(self, light, random):
        """One colour for each pixel, in a GRBG mosaic."""
        mosaic = np.empty(light.shape[:2], np.float32)
        for (y, x), color in np.ndenumerate([[1, 2], [0, 1]]):
            full = self.electrons * SENSITIVITY[color]
            count = light[y::2, x::2, color] * full
            if random:
                count = count + np.sqrt(count + self.read_noise**2) * (
                    random.standard_normal(count.shape, np.float32))
            mosaic[y::2, x::2] = count / full
        return mosaic

    def develop(self, mosaic):
        """Gives full-range Y, Cr and Cb."""
        counts = np.uint16((mosaic * 2**14 + 2**13).clip(0, 65535))
        light = (np.float32(cv2.cvtColor(counts, cv2.COLOR_BayerGB2BGR_EA))
                 - 2**13) / 2**14
        light = cv2.transform(blurred(light, self.blur), UNMIX).clip(0, 1)
        # The curve starts a little above black, where it would be vertical.
        toe = 0.004
        tones = ((light + toe) ** (1 / GAMMA) - toe ** (1 / GAMMA)) * 277
        y, cr, cb = cv2.split(cv2.cvtColor(tones, cv2.COLOR_BGR2YCrCb))
        return (y + self.sharpening * (y - blurred(y, 1)),
                *(blurred(each, 2 * self.blur) + 127.5 for each in (cr, cb)))

    def shoot(self, frame, random=None):
        """From I420 to I420. With no generator, there is no noise or JPEG."""
        scene = np.float32(cv2.cvtColor(frame, cv2.COLOR_YUV2BGR_I420)) / 255
        light = cv2.transform(scene**GAMMA, np.linalg.inv(UNMIX))
        video = np.dstack(self.develop(self.expose(light, random)))
        if random and self.jpeg:
            picture = cv2.cvtColor(np.uint8((video + 0.5).clip(0, 255)),
                                   cv2.COLOR_YCrCb2BGR)
            coded = cv2.imencode(".jpg", picture,
                                 [cv2.IMWRITE_JPEG_QUALITY, self.jpeg])[1]
            video = np.float32(cv2.cvtColor(cv2.imdecode(coded, 1),
                                            cv2.COLOR_BGR2YCrCb))
        half = cv2.resize(video, None, fx=0.5, fy=0.5,
                          interpolation=cv2.INTER_AREA)
        planes = [16 + video[..., 0].clip(0, 255) * 219 / 255] + [
            128 + (half[..., c] - 128) * 224 / 255 for c in (2, 1)]
        return np.uint8((np.concatenate([each.ravel() for each in planes])
                         + 0.5).clip(0, 255)).reshape(frame.shape)

    def film(self, frames, seed=1):
        """Gives the clip without noise, and with it."""
        random = np.random.default_rng(seed)
        return ([self.shoot(frame) for frame in frames],
                [self.shoot(frame, random) for frame in frames])


CAMERAS = {
    "bright": Camera(2000),
    "office": Camera(700, blur=0.5, sharpening=0.8, jpeg=85),
    "evening": Camera(250, blur=0.7, sharpening=1.2, jpeg=75),
    "night": Camera(60, blur=1.1, sharpening=1.2, jpeg=88),
}

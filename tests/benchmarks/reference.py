"""PSNR against the definition of the filter, in doubles."""

import math

import numpy as np


class Reference:
    """The exact filter at pixels spread evenly over a picture."""

    def __init__(self, picture, sigma_s, sigma_r, box=False, budget=6e7):
        height, width = picture.shape[:2]
        picture = picture.reshape(height, width, -1).astype(np.int32)
        radius = round(sigma_s) if box else math.ceil(4 * sigma_s)
        taps = min(2 * radius + 1, height) * min(2 * radius + 1, width)
        count = min(int(np.clip(budget / taps, 200, 8000)), height * width)
        edges = np.arange(count + 1) * (height * width) // count
        self.at = np.random.default_rng(1).integers(edges[:-1], edges[1:])

        offsets = np.arange(-radius, radius + 1)
        spatial = np.exp(-offsets**2 / (2 * sigma_s**2))
        spatial = np.ones_like(spatial) if box else spatial
        by_square = np.exp(-np.arange(3 * 256**2) / (2 * sigma_r**2))
        self.values = np.empty((count, picture.shape[2]))
        for i, (y, x) in enumerate(zip(*np.divmod(self.at, width))):
            top, left = max(y - radius, 0), max(x - radius, 0)
            near = picture[top:y + radius + 1, left:x + radius + 1]
            down = spatial[top - y + radius:][:near.shape[0]]
            across = spatial[left - x + radius:][:near.shape[1]]
            weights = by_square[((near - picture[y, x])**2).sum(2)]
            weights *= down[:, None]
            weights *= across
            self.values[i] = (np.einsum("yx,yxc->c", weights, near)
                              / weights.sum())

    def psnr(self, result):
        found = result.reshape(-1, self.values.shape[1])[self.at]
        return 10 * math.log10(255**2 / np.mean((found - self.values)**2))

# SPDX-License-Identifier: LGPL-2.1-or-later
"""Drawing light and spots on a portrait."""

import numpy as np

from people import SIZE

ROWS, COLUMNS = np.indices(SIZE[::-1])


def lit(picture, gains):
    return np.uint8(np.clip(np.rint(picture * np.float32(gains)), 0, 255))


def blob(centre, across, down=None):
    down = down or across
    return np.exp(-((COLUMNS - centre[0]) / across) ** 2 / 2
                  - ((ROWS - centre[1]) / down) ** 2 / 2)[..., None]

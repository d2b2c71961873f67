# SPDX-License-Identifier: LGPL-2.1-or-later
"""What people really run: presets, webcam sizes, and unusual settings."""

import random

import cv2
import numpy as np

from contenders import Element, Gst, race
from report import heading, ms, row, times

PRESETS = ("portrait", "natural", "soft", "denoise")
LAYOUTS = ("NV12", "YUY2", "BGRx")


def webcam_scene(setup, height):
    """A face that is a third of the frame's height."""
    photo = cv2.imread(str(setup.data / "astronaut.png"))[:288, :, ::-1]
    return cv2.resize(photo, (height * 16 // 9, height),
                      interpolation=cv2.INTER_CUBIC)


def presets(setup):
    """Each preset at webcam sizes and formats."""
    heading("Presets on a face, as multiples of the default on 1080p GRAY8",
            "preset", "height", *LAYOUTS)
    for preset in PRESETS:
        for height in 360, 720, 1080:
            unit, *taken = race(Element(setup.gray, "bilateralo1"), *(
                Element(webcam_scene(setup, height),
                        f"bilateralo1 @preset={preset}", layout=layout,
                        seconds=0.1) for layout in LAYOUTS), rounds=7)
            row(preset, height, *(times(time / unit) for time in taken))


def cliffs(setup):
    """What each option adds to the plain filter, at any sigma-s."""
    gray = setup.gray
    options = {
        "adaptive": ("bilateralo1 adaptive=true", {}),
        "a guide": ("bilateralo1joint", {"side": ("guide", gray)}),
        "10 bits": ("bilateralo1", {"layout": "I420_10LE"}),
        "exponential": ("bilateralo1 range-kernel=exponential", {}),
        "tukey": ("bilateralo1 range-kernel=tukey", {}),
        "16 bits": ("bilateralo1", {"layout": "GRAY16_LE"}),
        "fast": ("bilateralo1 quality=fast", {}),
    }
    heading("Time over the plain filter's, sigma-r 20", "sigma-s", "plain",
            *options)
    for space in 0.5, 1, 1.5, 2, 3, 4, 8, 32:
        plain, *taken = race(
            Element(gray, f"bilateralo1 sigma-s={space}", seconds=0.08),
            *(Element(gray, f"{element} sigma-s={space}", seconds=0.08, **more)
              for element, more in options.values()), rounds=7)
        row(space, ms(plain), *(times(time / plain) for time in taken))


def draw_value(dice, spec):
    if hasattr(spec, "enum_class"):
        return dice.choice([value.value_nick for value
                            in spec.enum_class.__enum_values__.values()])
    if not hasattr(spec, "maximum"):
        return dice.choice(("true", "false"))
    value = max(spec.maximum * 10 ** -dice.uniform(
        0, np.log10(spec.maximum) + 1), spec.minimum)
    return (round(value) if isinstance(spec.maximum, int)
            else f"{max(value, 0.01):.2g}")


def worst(setup):
    """A seeded search of all properties and formats for the slowest."""
    dice = random.Random(1)
    element = Gst.ElementFactory.make("bilateralo1")
    layouts = element.sinkpads[0].get_pad_template_caps().get_structure(
        0).get_list("format")[1]
    layouts = [layouts.get_nth(i) for i in range(layouts.n_values)]
    # Named algorithms have their own limits: `exact` grows without bound.
    specs = [spec for spec in element.list_properties() if spec.name not in (
        "name", "parent", "qos", "stats", "n-threads", "roi-type", "algorithm",
        "iterations")]
    picture = webcam_scene(setup, 270)

    def cost(case):
        words = " ".join(f"{name}={value}" for name, value in case[1].items())
        return (Element(picture, f"bilateralo1 {words}", layout=case[0]).once()
                * 1e6 / picture[..., 0].size, case[0], words)

    found = []
    for _ in range(300):
        case = dice.choice(layouts), {
            spec.name: draw_value(dice, spec) for spec in specs
            if dice.random() < (0.9 if "sigma" in spec.name else 0.3)}
        found.append((cost(case)[0], case))
    heading("The slowest of 300 draws for auto: one iteration, 480x270, "
            "planning included", "ns per pixel", "format", "settings")
    slowest = sorted(found, key=lambda item: -item[0])[:10]
    for time, layout, words in sorted(
            (min(cost(case) for _ in range(3)) for _, case in slowest),
            reverse=True)[:5]:
        row(f"{time:.0f}", layout, words)

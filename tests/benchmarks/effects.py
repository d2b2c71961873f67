"""The other elements."""

import cv2

from contenders import Call, Element, race
from report import heading, ms, row, times


def effects(setup):
    """The joint filter, median, cartoon, despecular and focus."""
    gray = setup.gray
    small = cv2.resize(setup.rgb, (1280, 720), interpolation=cv2.INTER_AREA)
    heading("The other elements", "element", "input", "time", "compared")

    plain, joint, focus = race(
        Element(gray, "bilateralo1"),
        Element(gray, "bilateralo1joint", side=("guide", gray)),
        Element(gray, "bilateralo1focus", side=("sink_0", gray)))
    row("joint, with a guide", "GRAY8", ms(joint),
        f"{times(joint / plain)} the plain filter's time")
    row("focus, two inputs", "GRAY8", ms(focus), "")

    for radius in 1, 2, 3, 7, 8, 16, 127:
        peer, time = race(
            Call(lambda: cv2.medianBlur(gray, 2 * radius + 1), 3),
            Element(gray, f"bilateralo1median radius={radius}"), rounds=3)
        row(f"median, radius {radius}", "GRAY8", ms(time),
            f"{times(peer / time)} OpenCV's speed")

    for name in ("cartoon", "despecular"):
        for layout in ("I420", "RGB"):
            (time,) = race(Element(small, f"bilateralo1{name}", layout=layout))
            row(name, f"720p {layout}", ms(time),
                f"{1000 / time:.0f} frames a second")

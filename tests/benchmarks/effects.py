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

    radii = (2, 16, 127)
    peer, *medians = race(
        Call(lambda: cv2.medianBlur(gray, 33)),
        *[Element(gray, f"bilateralo1median radius={r}") for r in radii])
    for radius, time in zip(radii, medians):
        row(f"median, radius {radius}", "GRAY8", ms(time),
            f"{times(peer / time)} OpenCV's speed" if radius == 16 else "")

    for name in ("cartoon", "despecular"):
        for layout in ("I420", "RGB"):
            (time,) = race(Element(small, f"bilateralo1{name}", layout=layout))
            row(name, f"720p {layout}", ms(time),
                f"{1000 / time:.0f} frames a second")

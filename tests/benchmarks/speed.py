"""The element at its defaults, against its peers."""

from contenders import Element, FFmpeg, instruction_sets, opencv, race
from reference import Reference
from report import db, heading, ms, row, times


def peers(setup):
    """Time and PSNR beside FFmpeg and OpenCV."""
    heading("Against the peers: GRAY8, sigma-r 20",
            "sigma-s", "filter", "time", "speed over FFmpeg", "PSNR")
    for sigma in (4, 8, 16):
        reference = Reference(setup.gray, sigma, 20)
        field = {f"bilateralo1, {cpu}":
                 Element(setup.gray, f"bilateralo1 sigma-s={sigma}", cpu)
                 for cpu in instruction_sets() + ["c"]}
        field["FFmpeg"] = FFmpeg(setup.gray, sigma, 20)
        field[f"OpenCV, radius {2 * sigma}"] = opencv(
            setup.gray, 2 * sigma, sigma, 20)
        taken = dict(zip(field, race(*field.values())))
        for name, contender in field.items():
            row(sigma, name, ms(taken[name]),
                times(taken["FFmpeg"] / taken[name]),
                db(reference.psnr(contender.result())))

"""The named algorithms, against their peers and each other."""

from contenders import Element, opencv, race
from reference import Reference
from report import db, heading, ms, row, times


def guarantee(setup):
    """gpa beside OpenCV at the same accuracy, and at other sigma-s."""
    heading("gpa: GRAY8, sigma-r 30", "filter", "sigma-s", "time",
            "speed over OpenCV", "PSNR")
    field = [("OpenCV, radius 24", 8, opencv(setup.gray, 24, 8, 30))] + [
        ("gpa", sigma, Element(
            setup.gray,
            f"bilateralo1 algorithm=gpa sigma-s={sigma} sigma-r=30"))
        for sigma in (8, 4, 32)]
    taken = race(*[contender for _, _, contender in field])
    for (name, sigma, contender), time in zip(field, taken):
        row(name, sigma, ms(time),
            times(taken[0] / time) if sigma == 8 else "",
            db(Reference(setup.gray, sigma, 30).psnr(contender.result())))

"""The named algorithms, against their peers and each other."""

import functools

import matplotlib.pyplot as plt

from contenders import Element, FFmpeg, opencv, race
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

    heading("gpa on cells: GRAY8, sigma-s 8, sigma-r 30", "settings", "time",
            "over FFmpeg's", "PSNR")
    cells = {settings: Element(
        setup.gray, f"bilateralo1 algorithm=gpa sigma-r=30 {settings}")
        for settings in ("quality=fast", "subsample=4")}
    peer, *taken = race(FFmpeg(setup.gray, 8, 30), *cells.values())
    for (settings, element), time in zip(cells.items(), taken):
        row(settings, ms(time), times(time / peer),
            db(Reference(setup.gray, 8, 30).psnr(element.result())))


def classics(setup):
    """Each of the other algorithms beside the peer it is measured by."""
    gray = setup.gray
    box = "spatial-kernel=box"
    heading("The other algorithms: sigma-r 20", "settings", "time", "PSNR",
            "peer", "speed over the peer")
    for settings, sigma, name, peer in (
            ("algorithm=grid", 8, "FFmpeg", FFmpeg(gray, 8, 20)),
            ("algorithm=separable", 3, "OpenCV, radius 9",
             opencv(gray, 9, 3, 20)),
            (f"algorithm=histogram {box}", 24, "OpenCV, radius 24",
             opencv(gray, 24, 1e4, 20)),
            (f"algorithm=histogram {box}", 4, "", None),
            (f"algorithm=histogram {box}", 128, "", None),
            ("algorithm=haar", 6, "", None),
            ("algorithm=haar", 48, "", None),
            ("algorithm=exact", 4, "OpenCV, radius 16",
             opencv(gray, 16, 4, 20))):
        settings += f" sigma-s={sigma}"
        element = Element(gray, f"bilateralo1 {settings}")
        taken = race(*filter(None, (element, peer)), rounds=3)
        reference = Reference(gray, sigma, 20, box in settings)
        row(settings, ms(taken[0]), db(reference.psnr(element.result())), name,
            times(taken[1] / taken[0]) if peer else "")


NAMES = ("auto", "yang", "grid", "gpa", "trig", "haar", "histogram",
         "separable", "exact")


def named(picture, name, sigma, more=""):
    kernel = "box" if name == "histogram" else "gaussian"
    return Element(picture, f"bilateralo1 algorithm={name} sigma-s={sigma} "
                   f"spatial-kernel={kernel} {more}")


def against_sigma(setup):
    figure, axes = plt.subplots(figsize=(8, 5), layout="constrained")
    makers = {name: functools.partial(named, setup.gray, name)
              for name in NAMES}
    makers["FFmpeg"] = lambda sigma: FFmpeg(setup.gray, sigma, 20)
    makers["OpenCV"] = lambda sigma: opencv(setup.gray, 2 * sigma, sigma, 20)
    for name, make in makers.items():
        points = []
        for sigma in (1, 2, 4, 8, 16, 32, 64):
            if not points or points[-1][1] < 500:
                points.append((sigma, race(make(sigma), rounds=2)[0]))
        axes.loglog(*zip(*points), "-" if name in NAMES else "k--",
                    label=name, marker="s" if name == "OpenCV" else ".")
    axes.set(xlabel="sigma-s", ylabel="ms per frame",
             title="Time against sigma-s, at sigma-r 20")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    axes.grid(alpha=0.3)
    figure.savefig(setup.output / "time-against-sigma.png", dpi=90)


def comparison(setup):
    """A table and two plots of all the algorithms and the peers."""
    gray = setup.gray
    field = {f"yang, {quality}": named(gray, "yang", 8, f"quality={quality}")
             for quality in ("fast", "balanced", "high")}
    field["yang, subsample=1"] = named(gray, "yang", 8, "subsample=1")
    field.update({name: named(gray, name, 8) for name in NAMES[2:]})
    field["FFmpeg"] = FFmpeg(gray, 8, 20)
    field["OpenCV, radius 16"] = opencv(gray, 16, 8, 20)
    field["OpenCV, radius 24"] = opencv(gray, 24, 8, 20)
    references = [Reference(gray, 8, 20, box) for box in (False, True)]

    heading("All algorithms: GRAY8, sigma-s 8, sigma-r 20", "algorithm",
            "time", "PSNR")
    figure, axes = plt.subplots(figsize=(8, 5), layout="constrained")
    taken = race(*field.values(), rounds=3)
    for i, (name, contender) in enumerate(field.items()):
        psnr = references[name == "histogram"].psnr(contender.result())
        row(name, ms(taken[i]), db(psnr))
        ours = isinstance(contender, Element)
        axes.semilogx(taken[i], psnr, "oC0" if ours else "sk")
        axes.annotate(name, (taken[i], psnr), (0, 6 if i % 2 else -13),
                      textcoords="offset points", ha="center", fontsize=9)
    axes.set(xlabel="ms per frame", ylabel="PSNR in dB",
             title="Time against accuracy, at sigma-s 8 and sigma-r 20")
    axes.margins(0.12)
    axes.grid(alpha=0.3)
    figure.savefig(setup.output / "time-against-psnr.png", dpi=90)
    against_sigma(setup)

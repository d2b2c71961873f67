# SPDX-License-Identifier: LGPL-2.1-or-later
"""glbilateralo1 on whatever OpenGL this machine has."""

import re
import subprocess
import time

import numpy as np

from contenders import Element, Gst, pipeline_from, race, run_to_end
from reference import Reference
from report import db, heading, ms, row, times


class OnGpu(Element):
    """The last frame is read back, so that all the others must be done."""

    def __init__(self, picture, properties):
        super().__init__(picture, "glbilateralo1", seconds=1)
        self.properties = properties

    def run(self, frames, sink):
        pipeline = pipeline_from(
            self.picture, f"glupload ! imagefreeze num-buffers={frames} "
            f"! glbilateralo1 {self.properties} ! gldownload ! {sink}")
        seconds = run_to_end(pipeline)
        start = time.perf_counter()
        buffer = pipeline.get_by_name("sink").get_property(
            "last-sample").get_buffer()
        copy = Gst.Buffer.new_wrapped(buffer.extract_dup(0, buffer.get_size()))
        seconds += time.perf_counter() - start
        pipeline.set_state(Gst.State.NULL)
        return seconds, copy


def log_of(properties=""):
    log = subprocess.run(
        "gst-launch-1.0 --gst-debug-no-color "
        "--gst-debug=glcontext:4,glbilateralo1:6 gltestsrc num-buffers=1 "
        "! video/x-raw(memory:GLMemory),width=1920,height=1080 "
        f"! glbilateralo1 {properties} ! fakesink".split(),
        capture_output=True, text=True)
    return "" if log.returncode else log.stderr


def renderer():
    found = re.search("GL_RENDERER: (.*)", log_of())
    return found and found[1]


def counts(properties):
    return re.search(r"(\w+), in (\d+) \w+: (\S+) reads.* (\S+) others and "
                     r"(\S+) exp", log_of(properties)).groups()


def gl(setup):
    """glbilateralo1 on your GPU; needs a display, or xvfb-run."""
    name = renderer()
    if not name:
        print("\nglbilateralo1 is not built, or cannot get an OpenGL context.")
        return
    picture = np.dstack([setup.rgb, np.full_like(setup.gray, 255)])
    sigmas = ((8, 20), (0.5, 20), (1, 20), (1.5, 20), (2, 20), (3, 20),
              (32, 20), (2, 10), (8, 10), (2, 100), (3, 75), (8, 100))
    field = [OnGpu(picture, f"sigma-s={space} sigma-r={value}")
             for space, value in sigmas]
    taken = race(*field, rounds=2)
    heading(f"glbilateralo1 on RGBA, with {name}", "sigma-s", "sigma-r", "way",
            "passes", "reads of the frame", "other reads", "exponentials",
            "time", "over the default's", "PSNR of green")
    for pair, each, spent in zip(sigmas, field, taken):
        row(*pair, *counts(each.properties), ms(spent),
            times(spent / taken[0]),
            db(Reference(picture[..., 1], *pair).psnr(each.result()[..., 1])))

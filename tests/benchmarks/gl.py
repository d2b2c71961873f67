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


def renderer():
    log = subprocess.run(
        "gst-launch-1.0 --gst-debug-no-color --gst-debug=glcontext:4 "
        "gltestsrc num-buffers=1 ! glbilateralo1 ! fakesink".split(),
        capture_output=True, text=True)
    found = re.search("GL_RENDERER: (.*)", log.stderr)
    return found[1] if found and not log.returncode else None


def gl(setup):
    """glbilateralo1 on your GPU; needs a display, or xvfb-run."""
    name = renderer()
    if not name:
        print("\nglbilateralo1 is not built, or cannot get an OpenGL context.")
        return
    picture = np.dstack([setup.rgb, np.full_like(setup.gray, 255)])
    sigmas = 1, 2, 4, 8, 32, 64
    field = [OnGpu(picture, f"sigma-s={sigma}") for sigma in sigmas]
    taken = race(*field, rounds=3)
    heading(f"glbilateralo1 on RGBA, with {name}", "sigma-s", "time",
            "over that at 8", "PSNR of green")
    for sigma, each, spent in zip(sigmas, field, taken):
        row(sigma, ms(spent), times(spent / taken[sigmas.index(8)]),
            db(Reference(picture[..., 1], sigma, 20).psnr(
                each.result()[..., 1])))

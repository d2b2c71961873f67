# SPDX-License-Identifier: LGPL-2.1-or-later
"""Any build of libbilateralo1, through ctypes. Its structs never change, so
today's build fills them for all."""

import contextlib
import ctypes as c
import functools
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
TODAY = ROOT / "build/src/libbilateralo1.so"
QUALITIES = "fast", "balanced", "high"


class Frame(c.Structure):
    _fields_ = [("format", c.c_double * 15), ("data", c.c_void_p * 3),
                ("stride", c.c_ssize_t * 3)]


class Settings(c.Structure):
    _fields_ = [
        *((name, c.c_double) for name in ("sigma_s", "sigma_r", "blend")),
        ("algorithm", c.c_int), ("quality", c.c_int),
        ("tolerance", c.c_double),
        *((name, c.c_int) for name in ("order", "subsample", "box",
                                       "range_kernel")),
        ("range_table", c.c_void_p),
        *((name, c.c_int) for name in ("color_mode", "iterations",
                                       "reference_height")),
        ("adaptive", c.c_bool), ("rest", c.c_bool * 75)]


@functools.cache
def today():
    return c.CDLL(str(TODAY))


def frame_of(array, layout):
    """I420 is an array of one and a half heights."""
    height, width = array.shape[:2]
    start, frame = array.ctypes.data, Frame()
    frame.data[0], frame.stride[0] = start, array.strides[0]
    if layout == "I420":
        height = height * 2 // 3
        frame.data[1:] = [start + width * height * n // 4 for n in (4, 5)]
        frame.stride[1:] = [width // 2] * 2
    today().bo1_format_init(c.byref(frame), layout.encode(), width, height,
                            None)
    return c.byref(frame)


class Runner:
    """The filter with some of Settings, or else a preset or the denoiser."""

    def __init__(self, library, like, layout, preset=None, **values):
        self.library, self.layout = library, layout
        self.plan, self.workspace = c.c_void_p(), c.c_void_p()
        self.result = np.empty_like(like)
        self.out = frame_of(self.result, layout)
        settings = Settings()
        today().bo1_settings_init(c.byref(settings))
        if preset == "denoiser":
            status = library.bo1_plan_new_denoise(
                self.out, c.c_double(1), c.c_double(0), c.byref(self.plan),
                None)
        else:
            if preset:
                today().bo1_settings_init_preset(c.byref(settings),
                                                 preset.encode(), None)
            for name, value in values.items():
                setattr(settings, name, value)
            status = library.bo1_plan_new(self.out, c.byref(settings),
                                          c.byref(self.plan), None)
        if status or library.bo1_workspace_new(
                1, None, None, c.byref(self.workspace), None):
            raise RuntimeError(f"The library refused {values}")

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.library.bo1_workspace_free(self.workspace)
        self.library.bo1_plan_free(self.plan)

    def __call__(self, array):
        """Filters into `result`, and gives the seconds that it took."""
        frame, start = frame_of(array, self.layout), time.perf_counter()
        if self.library.bo1_run(self.plan, self.workspace, frame, self.out,
                                None, None):
            raise RuntimeError("The library refused a frame")
        return time.perf_counter() - start

    def algorithm(self):
        self.library.bo1_plan_info.restype = c.POINTER(c.c_char_p)
        return self.library.bo1_plan_info(self.plan)[0].decode()


class Stage(contextlib.AbstractContextManager):
    """The stage for a call, at its defaults."""

    def __init__(self, library, like, layout, budget=0):
        self.library, self.layout = library, layout
        self.stage, self.result = c.c_void_p(), np.empty_like(like)
        if library.bo1_stage_new(None, c.byref(self.stage), None):
            raise RuntimeError("The library made no stage")
        if budget:
            library.bo1_stage_set_budget(self.stage, c.c_double(budget), None)

    def __exit__(self, *error):
        self.library.bo1_stage_free(self.stage)

    def __call__(self, array):
        frames = [frame_of(each, self.layout) for each in (array, self.result)]
        start = time.perf_counter()
        if self.library.bo1_stage_process(self.stage, *frames,
                                          c.c_double(1 / 30), None):
            raise RuntimeError("The library refused a frame")
        return time.perf_counter() - start

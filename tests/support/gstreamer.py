# SPDX-License-Identifier: LGPL-2.1-or-later
"""GStreamer, loaded so that C++ libraries can still throw exceptions."""

import contextlib
import ctypes

import gi

# GStreamer brings libunwind, which has functions of the same names as GCC's
# unwinder, and PyGObject makes them global. An exception that passes through
# some of each crashes, so GCC's go first. Systems without them have no clash.
with contextlib.suppress(OSError):
    ctypes.CDLL("libgcc_s.so.1", ctypes.RTLD_GLOBAL)

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

Gst.init(None)

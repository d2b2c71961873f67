#!/usr/bin/env python3
"""Runs a pipeline and sets the strength of smoothing from standard input.

Type a number from 0 to 1, or the name of a preset; Ctrl-D ends it.
"""

import functools
import sys

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402


@functools.cache
def say_once(text: str) -> None:
    print(text, file=sys.stderr)


Gst.init(None)
source, sink = sys.argv[1:] or ("v4l2src", "videoconvert ! autovideosink")
pipeline = Gst.parse_launch(
    f"{source} ! bilateralo1 name=smooth @preset=portrait ! {sink}")
smooth = pipeline.get_by_name("smooth")
# The element warns when it cannot do as asked. With no main loop to watch the
# bus, messages are taken in the thread that posts them.
bus = pipeline.get_bus()
bus.enable_sync_message_emission()
bus.connect("sync-message::warning",
            lambda _, message: say_once(message.parse_warning()[0].message))
bus.connect("sync-message::error",
            lambda _, message: say_once(message.parse_error()[0].message))
pipeline.set_state(Gst.State.PLAYING)

for word in map(str.strip, sys.stdin):
    if word in smooth.get_preset_names():
        smooth.load_preset(word)
    else:
        try:
            smooth.set_property("blend", min(max(float(word), 0), 1))
        except ValueError:
            print(f"{word} is neither a number nor a preset")
    print(f"blend is {smooth.get_property('blend')}")
pipeline.set_state(Gst.State.NULL)

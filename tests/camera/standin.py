# SPDX-License-Identifier: LGPL-2.1-or-later
"""A camera in PipeWire: standin.py NAME "SOURCE ELEMENTS"."""

import sys

from gstreamer import Gst

name, chain = sys.argv[1:]
pipeline = Gst.parse_launch(
    f"{chain} ! identity drop-allocation=true ! pipewiresink mode=provide "
    "sync=false async=false stream-properties=properties,"
    f"media.class=Video/Source,media.role=Camera,node.name={name},"
    f"node.description={name.title()}")
pipeline.use_clock(Gst.SystemClock.obtain())
# Newer versions of the sink fail whenever their reader leaves.
while pipeline.set_state(Gst.State.PLAYING) != Gst.StateChangeReturn.FAILURE:
    failure = pipeline.get_bus().timed_pop_filtered(
        Gst.CLOCK_TIME_NONE, Gst.MessageType.ERROR)
    print(name, failure.parse_error()[0].message, file=sys.stderr)
    pipeline.set_state(Gst.State.NULL)

"""The element in a video call: keeping up, and saving bits."""

import cv2
import numpy as np

from contenders import Gst, pipeline_from, run_to_end
from report import heading, ms, row

PORTRAIT = __file__.rsplit("/", 2)[0] + "/data/astronaut.png"


def live(setup):
    """A minute of live 1080p30 with @preset=natural."""
    pipeline = pipeline_from(
        cv2.resize(setup.rgb, (1920, 1080)),
        "videoconvert ! video/x-raw,format=NV12 "
        "! imagefreeze is-live=true num-buffers=1800 "
        "! video/x-raw,framerate=30/1 ! queue leaky=downstream "
        "max-size-buffers=2 ! bilateralo1 name=filter @preset=natural "
        "! fakesink name=sink sync=true qos=true max-lateness=20000000 "
        "processing-deadline=15000000")
    seconds = run_to_end(pipeline)
    shown = pipeline.get_by_name("sink").get_property("stats")
    stats = pipeline.get_by_name("filter").get_property("stats")
    pipeline.set_state(Gst.State.NULL)

    heading("Live 1080p30 NV12, @preset=natural", "duration", "frames",
            "dropped", "mean time")
    row(f"{seconds:.0f} s", 1800, 1800 - shown.get_value("rendered"),
        ms(stats.get_value("mean-time") / 1e6))


def encoded_bytes(frames, element):
    height, width = frames[0].shape[0] * 2 // 3, frames[0].shape[1]
    pipeline = Gst.parse_launch(
        "appsrc name=source format=time caps=video/x-raw,format=I420,"
        f"width={width},height={height},framerate=30/1,colorimetry=bt601 ! "
        f"{element} ! vp8enc deadline=1 cpu-used=-4 min-quantizer=20 "
        "max-quantizer=20 target-bitrate=100000000 "
        "! appsink name=sink sync=false")
    source, sink = pipeline.get_by_name("source"), pipeline.get_by_name("sink")
    for i, frame in enumerate(frames):
        buffer = Gst.Buffer.new_wrapped(frame.tobytes())
        buffer.pts, buffer.duration = i * Gst.SECOND // 30, Gst.SECOND // 30
        source.emit("push-buffer", buffer)
    source.emit("end-of-stream")
    pipeline.set_state(Gst.State.PLAYING)
    total = sum(sample.get_buffer().get_size()
                for sample in iter(lambda: sink.emit("pull-sample"), None))
    pipeline.set_state(Gst.State.NULL)
    return total


def bit_rate(setup):
    """VP8 at a fixed quantizer, on a drifting portrait with noise."""
    portrait = cv2.resize(cv2.imread(PORTRAIT), (1400, 1400))
    random = np.random.default_rng(1)
    frames = []
    for i in range(60):
        frame = cv2.cvtColor(portrait[:720, i:i + 1280],
                             cv2.COLOR_BGR2YUV_I420)
        noisy = frame + random.normal(0, 3, frame.shape)
        frames.append(noisy.round().clip(0, 255).astype(np.uint8))

    heading("VP8 at quantizer 20: 720p30 with noise of 3 levels", "preset",
            "bit rate", "saving")
    plain = encoded_bytes(frames, "identity")
    row("no filter", f"{plain * 4e-6:.1f} Mbit/s", "")
    for preset in ("natural", "soft", "denoise"):
        size = encoded_bytes(frames, f"bilateralo1 @preset={preset}")
        row(preset, f"{size * 4e-6:.1f} Mbit/s", f"{1 - size / plain:.0%}")

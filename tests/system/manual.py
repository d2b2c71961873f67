"""The manual's pipelines, with a live test source for the camera."""

import os
import re
import socket
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import cv2
import gi

from desktop import pipewire, private_session, wait_for_node
from gstreamer import Gst
from recipes import BLOCKS, recipe
from support import ROOT, background, main, run, wait_until

gi.require_version("GstSdp", "1.0")
gi.require_version("GstWebRTC", "1.0")
from gi.repository import GstSdp, GstWebRTC  # noqa: E402,F401

PHOTO = ROOT / "tests/data/astronaut.png"
CAMERA = ("videotestsrc is-live=true num-buffers={} "
          "! video/x-raw,format=YUY2,framerate=30/1")
DEPTH = "videotestsrc num-buffers=1 ! video/x-raw,format=GRAY16_BE ! pngenc"
SPECIAL = ("pipewiresink", "pipewiresrc", "udpsink", "udpsrc", "glupload",
           "gltestsrc", "qtdemux")


def with_stand_ins(block, frames=4, sink="fakesink"):
    camera = CAMERA.format(frames)
    block = block.replace("v4l2src ! image/jpeg",
                          f"{camera} ! jpegenc ! image/jpeg")
    block = re.sub(r"v4l2src( device=\S+)?", camera, block)
    block = block.replace("filesrc location=depth.png", DEPTH)
    block = re.sub(r"(?<=filesrc location=)\S+\.png", str(PHOTO), block)
    return re.sub(r"autovideosink|v4l2sink device=\S+", sink, block)


class Manual(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="bilateralo1-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.frames = ("video/x-raw,format=RGB ! pngenc ! multifilesink "
                       f"location={self.folder}/%03d.png")

    def assert_bars_arrive(self):
        """The test source starts with a white bar and a yellow one."""
        wait_until((self.folder / "010.png").exists, "frames")
        frame = cv2.imread(str(self.folder / "009.png"))
        self.assertGreater(frame[40, 20].min(), 170)
        self.assertGreater(int(frame[40, 68, 2]) - frame[40, 68, 0], 120)

    def test_plain_pipelines(self):
        plain = [block for block in BLOCKS if block.startswith("gst-launch")
                 and not any(word in block for word in SPECIAL)]
        self.assertGreaterEqual(len(plain), 6)
        for block in plain:
            output = run(with_stand_ins(block), self.folder)
            self.assertIn("Got EOS", output, block)
            self.assertNotRegex(output, "WARNING|CRITICAL", block)

    def test_recording_with_its_sound(self):
        run(f"ffmpeg -loop 1 -t 4 -i {PHOTO} -f lavfi -i sine=d=4 -vf scale="
            "256:256,colorchannelmixer=rr=0.5:gg=0.5:bb=0.5 -pix_fmt yuv420p "
            f"talk.mp4 && {recipe('qtdemux')}", self.folder, timeout=60)
        before, after = (
            [subprocess.check_output(
                f"ffmpeg -v error -i {name} {options} -".split(),
                cwd=self.folder)
             for options in ("-s 1x1 -pix_fmt gray -f rawvideo",
                             "-map a -c copy -f data")]
            for name in ("talk.mp4", "better.mp4"))
        self.assertEqual(len(after[0]), 100)
        self.assertGreater(after[0][-1], 1.4 * before[0][-1])
        # The demuxer cuts AAC's priming frame and its padding.
        self.assertTrue(after[1] in before[1])
        self.assertGreater(len(after[1]), 0.98 * len(before[1]))

    def test_rtp_call(self):
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            port = str(probe.getsockname()[1])
        receiver = with_stand_ins(recipe("udpsrc"), sink=self.frames)
        sender = with_stand_ins(recipe("udpsink"), 1000)
        with background(receiver.replace("5004", port)), \
                background(sender.replace("5004", port)):
            self.assert_bars_arrive()

    def test_pipewire_camera(self):
        private = private_session(self.folder)
        provider = with_stand_ins(recipe("pipewiresink"), 3000)
        viewer = with_stand_ins(recipe("pipewiresrc"), sink=self.frames)
        with pipewire(self.folder), background(provider, **private):
            wait_for_node('"smooth"', private)
            with background(viewer, **private):
                self.assert_bars_arrive()

    def test_webrtc_offer(self):
        pipeline = Gst.parse_launch(with_stand_ins(recipe("webrtcbin"), 100))
        self.addCleanup(pipeline.set_state, Gst.State.NULL)
        pipeline.set_state(Gst.State.PLAYING)
        call = pipeline.get_by_name("call")
        wait_until(call.sinkpads[0].has_current_caps, "encoded frames")
        promise = Gst.Promise.new()
        call.emit("create-offer", None, promise)
        promise.wait()
        reply = promise.get_reply()
        offer = reply.get_value("offer")
        self.assertIn("VP8/90000", offer.sdp.as_text())

    def test_behind_a_real_face_detector(self):
        run(f"gst-launch-1.0 filesrc location={PHOTO} ! pngdec ! videoconvert "
            "! facedetect display=false ! bilateralo1 show-mask=true "
            f"roi-type=face @preset=natural ! videoconvert ! {self.frames}")
        mask = cv2.imread(str(self.folder / "000.png"))[..., 0] / 255
        self.assertGreater(mask[112:128, 198:250].mean(), 0.8)  # cheeks
        self.assertEqual(mask[200:].max(), 0)  # an orange suit
        self.assertEqual(mask[:, 300:].max(), 0)  # a beige wall

    def test_live_control_from_python(self):
        output = run(f"printf 'soft\\n0.25\\nx\\n' | {sys.executable} "
                     f"{ROOT}/docs/examples/control.py "
                     f"'{CAMERA.format(-1)}' fakesink")
        self.assertIn("blend is 0.9\nblend is 0.25\nx is neither", output)

    def test_the_c_example_equals_the_element(self):
        program = Path(os.environ["BUILD"], "docs/examples/example-call")
        source = (ROOT / "docs/examples/call.c").read_text()
        self.assertLessEqual(len(source.splitlines()), 60)
        run(f"ffmpeg -v error -loop 1 -i {PHOTO} -frames:v 20 -vf 'crop=480:"
            "360:n:0,colorchannelmixer=rr=0.4:gg=0.5:bb=0.7,noise=alls=8:"
            "allf=t' -pix_fmt yuv420p in.yuv && "
            f"{program} 480 360 <in.yuv >library.yuv && gst-launch-1.0 "
            "filesrc location=in.yuv ! rawvideoparse width=480 height=360 "
            "framerate=30/1 ! bilateralo1call ! filesink location=element.yuv",
            self.folder)
        before, library, element = (
            (self.folder / f"{name}.yuv").read_bytes()
            for name in ("in", "library", "element"))
        self.assertEqual(len(library), len(before))
        self.assertGreater(sum(library[:9999]), 1.3 * sum(before[:9999]))
        self.assertTrue(library == element)

    def test_examples_show_warnings(self):
        examples = ROOT / "docs/examples"
        self.assertIn("does almost nothing", run(
            f"sed s/sigma-r=60/sigma-r=0.5/ {examples}/appsrc.c | cc -xc - "
            "$(pkg-config --cflags --libs gstreamer-app-1.0) && ./a.out",
            self.folder))
        # Its input stays open until it has spoken.
        run("timeout 30 sh -c 'until grep -qs nothing said; do sleep 0.1; "
            f"done' | {sys.executable} {examples}/control.py "
            f"'{CAMERA.format(-1)}' 'bilateralo1 sigma-r=0.5 ! bilateralo1 "
            "sigma-r=0.5 ! fakesink' 2>said", self.folder)
        self.assertEqual(
            (self.folder / "said").read_text().count("almost nothing"), 1)


if __name__ == "__main__":
    main()

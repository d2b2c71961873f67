# SPDX-License-Identifier: LGPL-2.1-or-later
"""glbilateralo1 between stock elements, and on contexts that lack things."""

import re
import tempfile
import unittest
from pathlib import Path

import cv2

from clips import CLIPS
from support import ROOT, main, run

ES = {"GST_GL_API": "gles2", "GST_GL_PLATFORM": "egl"}
LIKE_PANFROST = {"MESA_GL_VERSION_OVERRIDE": "3.1",
                 "MESA_GLSL_VERSION_OVERRIDE": "140",
                 "MESA_GLES_VERSION_OVERRIDE": "3.1"}
ON_GL = "glupload ! glbilateralo1 ! gldownload"


def launch(pipeline, **variables):
    return run(f"xvfb-run -a gst-launch-1.0 --no-fault {pipeline}",
               check=False, GST_GL_WINDOW="x11", LIBGL_ALWAYS_SOFTWARE=1,
               **variables)


class OpenGL(unittest.TestCase):
    def test_the_manuals_line(self):
        page = (ROOT / "docs/gl.md").read_text()
        line = page.split("gst-launch-1.0 ")[1].split("\n")[0]
        for api in {}, ES:
            output = launch(line.replace(
                "v4l2src", "videotestsrc num-buffers=5 ! video/x-raw,"
                "format=YUY2"), **api)
            self.assertIn("Got EOS", output)
            self.assertNotRegex(output, "WARNING|CRITICAL|ERROR")

    def test_the_manuals_recipe_for_the_call_stage(self):
        page = (ROOT / "docs/gl.md").read_text()
        line = page.split("gst-launch-1.0 gltestsrc")[1].split("\n")[0]
        for api in {}, ES:
            output = launch("-v gltestsrc num-buffers=5" + line.replace(
                "autovideosink", "fakesink"), **api)
            self.assertIn("Got EOS", output)
            self.assertRegex(output, "call0.GstPad:src.*NV12")

    def test_agrees_with_the_cpu_on_a_video(self):
        with tempfile.TemporaryDirectory() as folder:
            for name, chain in (
                    ("cpu", "bilateralo1"),
                    ("gl", ON_GL), ("old", ON_GL)):
                launch(f"filesrc location={CLIPS['tree'][0]} ! decodebin "
                       f"! videoconvert ! video/x-raw,format=RGBA ! {chain} "
                       f"! pngenc ! multifilesink location={folder}/{name}%d",
                       **(LIKE_PANFROST if name == "old" else {}))
            for name in "gl", "old":
                self.assertGreater(
                    cv2.PSNR(cv2.imread(f"{folder}/cpu20"),
                             cv2.imread(f"{folder}/{name}20")), 52)

    def test_every_kind_of_context(self):
        """Without these extensions, GStreamer's table of functions has gaps,
        although the functions are there."""
        contexts = {
            "es": {**ES, "MESA_GLES_VERSION_OVERRIDE": "3.0",
                   "MESA_EXTENSION_OVERRIDE": "-GL_OES_texture_3D "
                   "-GL_OES_vertex_array_object -GL_NV_draw_buffers"},
            "compatibility": {
                "GST_GL_API": "opengl",
                "MESA_EXTENSION_OVERRIDE": "-GL_ARB_vertex_array_object"},
            **{f"3.2-{api}": {"GST_GL_API": api,
                              "MESA_GL_VERSION_OVERRIDE": "3.2",
                              "MESA_GLSL_VERSION_OVERRIDE": "150"}
               for api in ("opengl", "opengl3")}}
        with tempfile.TemporaryDirectory() as folder:
            def filtered(name, chain, **context):
                said = launch(
                    f"filesrc location={ROOT}/tests/data/astronaut.png "
                    "! pngdec ! videoconvert ! video/x-raw,format=RGBA "
                    f"! {chain} ! pngenc ! filesink location={folder}/{name}",
                    **context)
                self.assertIn("Got EOS", said, name)
                return cv2.imread(f"{folder}/{name}")

            wanted = filtered("cpu", "bilateralo1")
            for name, context in contexts.items():
                found = filtered(name, ON_GL, **context)
                self.assertGreater(cv2.PSNR(wanted, found), 50, name)

    def test_only_es_gets_a_precision_for_samplers(self):
        """Mesa accepts one in desktop GLSL too, but AMD's drivers do not. So
        this reads the shaders that the driver was given."""
        for api, macro, wanted in (
                ({"GST_GL_API": "opengl3"}, "", set()),
                (ES, "-DGL_ES", {"sampler2D", "sampler2DArray"})):
            with tempfile.TemporaryDirectory() as folder:
                launch("gltestsrc num-buffers=1 ! glbilateralo1 ! fakesink",
                       MESA_SHADER_DUMP_PATH=folder, **api)
                ours = [file for file in Path(folder).iterdir()
                        if "LUMA_GUIDES" in file.read_text()]
                self.assertEqual(len(ours), 7)
                for file in ours:
                    text = run(f"grep -v '^#version' {file} | cc -E {macro} -")
                    self.assertEqual(
                        set(re.findall(r"precision \w+ (\w+);", text)),
                        {"float", "int"} | wanted)

    def test_computes_where_it_can_with_the_same_pixels(self):
        with tempfile.TemporaryDirectory() as folder:
            for settings, way in (("", "slopes, in 4"),
                                  ("sigma-s=1", "direct, in 1"),
                                  ("sigma-r=255", "means, in 4")):
                for version, verb in ("4.3", "dispatches"), ("4.2", "draws"):
                    self.assertIn(f"{way} {verb}", launch(
                        f"filesrc location={ROOT}/tests/data/coffee.png "
                        "! pngdec ! videoconvert ! video/x-raw,format=RGBA "
                        f"! glupload ! glbilateralo1 {settings} ! gldownload "
                        f"! pngenc ! filesink location={folder}/{verb}",
                        GST_DEBUG="glbilateralo1:LOG",
                        MESA_GL_VERSION_OVERRIDE=version))
                self.assertLessEqual(
                    cv2.absdiff(cv2.imread(f"{folder}/draws"),
                                cv2.imread(f"{folder}/dispatches")).max(), 1)

    def test_names_what_is_missing(self):
        pipeline = "gltestsrc num-buffers=1 ! glbilateralo1 ! fakesink"
        self.assertIn("cannot render to RGBA16F", launch(
            pipeline, **ES, MESA_GLES_VERSION_OVERRIDE="3.0",
            MESA_EXTENSION_OVERRIDE="-GL_EXT_color_buffer_float "
            "-GL_EXT_color_buffer_half_float"))
        self.assertIn("needs OpenGL ES 3.0, OpenGL 3.3, or 3.1 with", launch(
            pipeline, GST_GL_API="opengl", MESA_GL_VERSION_OVERRIDE="2.1"))


if __name__ == "__main__":
    main()

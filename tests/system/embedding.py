# SPDX-License-Identifier: LGPL-2.1-or-later
"""The plugin's file, copied to a system that is not the build's."""

import os
import re
from pathlib import Path

from support import ROOT, Scratch, main, run

PLUGIN = Path(os.environ["BUILD"]) / "gst/libgstbilateralo1.so"
PIPELINE = ("gst-launch-1.0 videotestsrc num-buffers=2 ! bilateralo1 {} "
            "! filesink location={}")


class Embedding(Scratch):
    def sh(self, command, **variables):
        return run(command, self.root, GST_PLUGIN_PATH_1_0=self.root / "here",
                   GST_REGISTRY_1_0=self.root / "registry", LD_LIBRARY_PATH="",
                   XDG_DATA_HOME=self.root, **variables)

    def copy_plugin(self):
        self.write(f"here/{PLUGIN.name}", "").write_bytes(PLUGIN.read_bytes())

    def test_exports_only_its_entry_points(self):
        self.assertEqual(
            run(f"nm -D --defined-only -j {PLUGIN}").split(),
            [f"gst_plugin_bilateralo1_{name}"
             for name in ("get_desc", "register")])

    def test_needs_no_runtime_for_the_face_models(self):
        self.assertNotIn(b"XNNPACK", PLUGIN.read_bytes())

    def test_presets_come_from_the_running_gstreamer(self):
        """Its stock plugins are moved to a prefix of their own."""
        self.copy_plugin()
        stock = run("pkg-config --variable=pluginsdir gstreamer-1.0").strip()
        folder = self.root / "prefix/lib/gstreamer-1.0"
        self.sh(f"mkdir -p {folder} && cp {stock}/libgst"
                f"{{coreelements,videotestsrc}}.so {folder}")
        self.write("prefix/share/gstreamer-1.0/presets/GstBilateralO1.prs",
                   "[_presets_]\nelement-name=GstBilateralO1\nversion=1\n"
                   "[theirs]\nsigma-r=200\n")
        for settings, name in ("@preset=theirs", "a"), ("sigma-r=200", "b"):
            self.sh(PIPELINE.format(settings, name),
                    GST_PLUGIN_SYSTEM_PATH_1_0=folder)
        self.sh("cmp a b")

    def test_the_manuals_way_to_ask_if_it_exists(self):
        self.copy_plugin()
        self.sh(re.search(r"gst-inspect-1.0 --exists.*",
                          (ROOT / "docs/installing.md").read_text())[0])


if __name__ == "__main__":
    main()

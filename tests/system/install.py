"""Installing and embedding, from copies of the source that are then gone."""

import os
import re
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

from desktop import private_session
from support import ROOT, main, run

EXAMPLES = ROOT / "docs/examples"
LIBRARY_SAYS = "after: 50 50 50 200 200 200"
APPSRC_SAYS = "blend 0.0: 90\nblend 0.5: 95\nblend 1.0: 100"
# The two builds share a compiler cache with earlier runs, if there is one,
# although each has a home of its own.
os.environ.setdefault("CCACHE_DIR", f"{os.environ['BUILD']}/ccache")
os.environ["CCACHE_NOHASHDIR"] = "1"
# npm keeps its settings and its cache, too.
for setting in "userconfig", "cache":
    os.environ[f"npm_config_{setting}"] = run(
        f"npm config get {setting}").strip()
MANUAL = (ROOT / "docs/installing.md").read_text()
HAS_FACES = """
#include <bilateralo1.h>
int main (void) { return !bo1_has_faces (); }
"""
QUICK = "--optimization=0 -Dtests=disabled"
ONE_ELEMENT = """
#include <gst/gst.h>
GST_ELEMENT_REGISTER_DECLARE (bilateralo1median);
int main (void) {
  gst_init (NULL, NULL);
  GST_ELEMENT_REGISTER (bilateralo1median, NULL);
  GstElement *pipeline = gst_parse_launch (
      "videotestsrc num-buffers=1 ! bilateralo1median ! fakesink", NULL);
  gst_element_set_state (pipeline, GST_STATE_PAUSED);
  return !gst_element_get_state (pipeline, NULL, NULL, 60 * GST_SECOND);
}
"""
THROW = """
from matplotlib.ft2font import FT2Font
try:
    FT2Font("bench.py")
except RuntimeError:
    print("caught")
"""


class Install(unittest.TestCase):
    def setUp(self):
        self.home = Path(tempfile.mkdtemp(prefix="bilateralo1-"))
        self.addCleanup(shutil.rmtree, self.home)
        shutil.copytree(
            ROOT, self.home / "origin", ignore=shutil.ignore_patterns(
                ".git", "build*", "output", "__pycache__"))
        self.sh("git init -q && git add -A && git -c user.name=test "
                "-c user.email=test@example.org commit -qm source", "origin")

    def sh(self, command, folder=".", **variables):
        """Runs as a user with an empty home and no GStreamer settings."""
        unset = dict.fromkeys((
            "GST_PLUGIN_PATH", "GST_PLUGIN_PATH_1_0", "GST_REGISTRY_1_0",
            "GST_PLUGIN_SYSTEM_PATH_1_0", "XDG_DATA_HOME", "XDG_CACHE_HOME",
            "XDG_CONFIG_HOME", "LD_LIBRARY_PATH"))
        return run(command, self.home / folder,
                   **{**unset, "HOME": self.home, **variables})

    def try_other_commands(self):
        """They are here to share a build."""
        private = private_session(self.home)
        self.assertIn("no camera", self.sh(
            "./run camera --list", "copy", **private))
        self.assertRegex(self.sh(
            "./run camera --no-window --smoothing=0.5 --loopback=none "
            "|| echo status $?", "copy", **private), "(?s)pipewire.*status 1")
        self.assertRegex(
            self.sh("./run demo && ./run bench --only planning", "copy"),
            r"(?s)before-after.png.*\| the defaults \| [0-9.]+ ms")

    def unpack_and_configure(self, prefix):
        """Gives the manual's command to install."""
        self.sh(f"meson setup build {QUICK} && meson dist -C build --no-tests "
                "--formats gztar && tar xf build/meson-dist/*.tar.gz -C .. "
                "&& mv ../bilateralo1-* ../copy", "origin")
        setup, install = re.search(
            r"  (meson setup build) --prefix=/usr\n +(.*)", MANUAL).groups()
        self.assertRegex(
            self.sh(f"! {setup} --wrap-mode=nodownload", "copy"),
            "(?s)downloads are off.*-Dfaces=disabled")
        fetch = re.search(r"    (python3 .*)", MANUAL)[1]
        self.sh(f"rm -r build && {fetch} && {setup} {QUICK} --libdir=lib "
                f"--wrap-mode=nodownload --prefix={prefix} "
                "-Ddefault_library=both", "copy")
        return install

    def test_every_way_to_install_a_tarball(self):
        """They share one build, which is gone before they are tried."""
        prefix = self.home / "prefix"
        install = self.unpack_and_configure(prefix)
        self.sh("mkdir -p .var/app/com.obsproject.Studio")
        for what in "", "--obs":
            self.sh(f"./run install {what} --user && ./run install {what} "
                    "--system", "copy", DESTDIR=self.home / "root")
        self.sh(install, "copy")
        self.try_other_commands()
        shutil.rmtree(self.home / "copy")
        self.check_run_install_and_undo()
        self.check_prefix(prefix)

    def check_run_install_and_undo(self):
        own = "obs-studio/plugins/bilateralo1/bin/64bit/bilateralo1.so"
        self.sh(f"ls .config/{own} .var/app/*/config/{own} "
                "root/usr/lib/*/obs-plugins/bilateralo1.so")
        folder = self.sh("pkg-config --variable=pluginsdir gstreamer-1.0")
        self.sh(f"test -f root{folder.strip()}/libgstbilateralo1.so")
        self.assertIn(str(self.home), self.sh("gst-inspect-1.0 bilateralo1"))
        self.assertIn(str(self.home), self.sh("gst-inspect-1.0 glbilateralo1"))
        self.sh("gst-launch-1.0 videotestsrc num-buffers=2 ! bilateralo1 "
                "! fakesink")

        for what in "", "--obs":
            for scope in "--user", "--system":
                self.sh(f"origin/run install {what} {scope} --undo",
                        DESTDIR=self.home / "root")
        self.assertEqual(
            self.sh("find .local .config .var root -name '*.so'"), "")

    def check_prefix(self, prefix):
        self.assertTrue((prefix / "lib/libbilateralo1.so.0").exists())

        def example(source, flags, **variables):
            return self.sh(
                f"cc {EXAMPLES / source} {flags} && ./a.out",
                PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig:"
                f"{prefix}/lib/gstreamer-1.0/pkgconfig", **variables)

        app = "$(pkg-config --cflags --libs gstreamer-app-1.0)"
        self.assertIn(LIBRARY_SAYS, example(
            "library.c", "$(pkg-config --cflags --libs bilateralo1)",
            LD_LIBRARY_PATH=prefix / "lib"))
        self.assertIn(APPSRC_SAYS, example(
            "appsrc.c", app, GST_PLUGIN_PATH=prefix / "lib/gstreamer-1.0"))
        self.assertIn(LIBRARY_SAYS, self.sh(
            f"cp -a prefix moved && cp -r {EXAMPLES} app && cmake -G Ninja "
            "-S app -B app/build -DCMAKE_PREFIX_PATH=$PWD/moved && ninja -C "
            "app/build && ldd app/build/library | grep moved/lib "
            "&& app/build/library"))
        self.sh("find prefix -name '*.so*' -delete")
        self.assertIn(APPSRC_SAYS, example(
            "appsrc.c",
            f"-DSTATIC_PLUGIN $(pkg-config --libs gstbilateralo1) {app}"))

    def test_subproject(self):
        (self.home / "subprojects").mkdir()
        (self.home / "subprojects/bilateralo1.wrap").write_text(
            re.search(r"```ini\n(.*?)```", MANUAL, re.S)[1].replace(
                "URL", f"file://{self.home}/origin"))
        (self.home / "faces.c").write_text(HAS_FACES)
        self.sh(f"cp {EXAMPLES}/library.c {EXAMPLES}/appsrc.c .")
        (self.home / "alone.c").write_text(ONE_ELEMENT)
        (self.home / "meson.build").write_text("""
            project('app', 'c')
            plugins = subproject('bilateralo1').get_variable('gst_plugins')
            assert(plugins[0].get_variable('full_path').endswith(
              '/libgstbilateralo1.a'))
            executable('alone', 'alone.c', dependencies: plugins)
            executable('faces', 'faces.c',
              dependencies: dependency('bilateralo1'))
            executable('library', 'library.c',
              dependencies: dependency('bilateralo1'))
            executable('appsrc', 'appsrc.c', c_args: '-DSTATIC_PLUGIN',
              dependencies: [dependency('gstbilateralo1'),
                             dependency('gstreamer-app-1.0')])
            """)
        self.assertRegex(
            self.sh("! meson setup build -Dbilateralo1:face_models=nowhere",
                    npm_config_offline="true", npm_config_cache=self.home),
            "(?s)could not be fetched.*-Dbilateralo1:faces=disabled")
        self.sh("rm -rf build && meson setup build -Ddefault_library=static "
                "&& ninja -C build && build/faces")
        self.assertIn(LIBRARY_SAYS, self.sh("build/library"))
        self.assertIn(APPSRC_SAYS, self.sh("build/appsrc"))

        log = self.sh("build/alone", GST_DEBUG="bilateralo1:5",
                      GST_DEBUG_NO_COLOR=1, G_DEBUG="fatal-warnings")
        self.assertRegex(log, r" bilateralo1 .*plans\.c")
        self.assertNotIn("cartoon_get_type", self.sh("nm build/alone"))
        self.assertEqual(self.sh(
            "nm -g --defined-only build/subprojects/*/gst/*.a.p/*.o "
            "| awk 'NF == 3 && $3 !~ /^_*gst_/'"), "")


class Benchmark(unittest.TestCase):
    def test_cpp_can_throw_after_gstreamer_is_loaded(self):
        """Matplotlib does so at each font that it cannot read, such as one of
        colour emoji, while it makes its font cache."""
        for program in "bench", "fit_denoiser", "clips", "manual":
            self.assertIn("caught", run(
                f"{sys.executable} -B -c 'import {program}\n{THROW}'",
                ROOT / "tests/benchmarks", MPLBACKEND="agg",
                PYTHONPATH=f"{ROOT}/tests/system:{ROOT}/tests/support"))


if __name__ == "__main__":
    main()

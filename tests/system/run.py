"""What ./run does when its tools fail or must wait. It uses the real apt and
dpkg-query, on a private state that lists no packages to fetch."""

import fcntl
import os
import shutil
import subprocess
import sys
import unittest

from support import ROOT, Scratch, main, wait_until

# Asked for nothing, the real apt-get still takes its locks.
APT_GET = f"""
{shutil.which("apt-get")} "$1" -qq || exit
[[ $1 == install ]] || exit 0
for name in "${{@:2}}"; do
  [[ $name == -* ]] || grep -qx "Package: $name" "$DPKG_ADMINDIR/status" ||
    printf '%s\\n' "Package: $name" 'Status: install ok installed' \\
      'Version: 1' 'Architecture: all' 'Maintainer: a' 'Description: a' '' \\
      >>"$DPKG_ADMINDIR/status"
done"""
MESON = """
echo "meson $1" >>calls
mkdir -p build/src/programs
[[ $1 != setup ]] || touch build/build.ninja
cp bin/camera build/src/programs/bilateralo1-camera"""


def copy_scripts(root):
    for name in "run", "packages.sh", "models.sh":
        shutil.copy(ROOT / name, root)
    for name in "src", ".models":
        (root / name).symlink_to(ROOT / name)


@unittest.skipUnless(shutil.which("apt-get"), "there is no apt")
class Run(Scratch):
    def setUp(self):
        super().setUp()
        copy_scripts(self.root)
        for name in ("etc/apt/apt.conf.d", "etc/apt/preferences.d",
                     "var/lib/apt/lists/partial",
                     "var/cache/apt/archives/partial"):
            (self.root / name).mkdir(parents=True)
        self.write("etc/apt/sources.list", "")
        self.status = self.write("var/lib/dpkg/status", "")
        self.environment.update(
            APT_CONFIG=self.write("apt.conf", f'Dir "{self.root}";\n'
                                  f'Dir::State::status "{self.status}";\n'),
            DPKG_ADMINDIR=self.status.parent)
        self.stand_in("apt-get", APT_GET)
        self.stand_in("meson", MESON)
        self.stand_in("camera", "echo the camera runs")

    def camera(self, status=0):
        return self.outcome(["./run", "camera"], status)

    def forget(self, package):
        self.status.write_text(self.status.read_text().replace(
            f"Package: {package}\n", f"Package: once-{package}\n"))

    def check_waits(self, lock):
        log = self.root / "log"
        with open(self.root / lock, "w") as held, log.open("w") as output:
            fcntl.lockf(held, fcntl.LOCK_EX)
            process = subprocess.Popen(
                ["./run", "camera"], cwd=self.root, env=self.environment,
                stdout=output, stderr=output)
            self.addCleanup(process.kill)
            wait_until(lambda: "Waiting" in log.read_text()
                       or process.poll() is not None, "a word on the lock")
            self.assertIsNone(process.poll(), log.read_text())
        self.assertEqual(process.wait(30), 0, log.read_text())
        self.assertRegex(log.read_text(), f"Waiting.*{os.getpid()}")
        self.assertNotIn("without faces", log.read_text())
        self.assertIn("the camera runs", log.read_text())

    def test_waits_for_dpkg(self):
        self.check_waits("var/lib/dpkg/lock-frontend")

    def test_waits_for_the_lists(self):
        self.check_waits("var/lib/apt/lists/lock")

    def test_apt_fails(self):
        self.stand_in("apt-get", "echo E: No space left on device; exit 100")
        self.assertRegex(self.camera(1), "(?s)No space.*not install.* gcc ")
        self.assertEqual(self.calls(), [])

    def test_lists_that_cannot_be_updated_may_still_do(self):
        self.stand_in("apt-get", "[[ $1 != update ]] || "
                      "{ echo E: Failed to fetch >&2; exit 100; }" + APT_GET)
        self.assertRegex(self.camera(), "(?s)Failed to fetch.*camera runs")

    def test_gstreamer_is_too_old(self):
        self.stand_in("meson", """echo "meson.build:4:0: ERROR: Invalid \\
version of dependency, need 'gstreamer-video-1.0' ['>= 1.22'] found '1.20.3'."
exit 1""")
        for command in "camera", "demo", "test", "bench", "install":
            self.assertRegex(self.outcome(["./run", command], 1),
                             "(?s)found '1.20.3'.*Ubuntu 24.04")

    def test_compiler_fails(self):
        self.stand_in("meson", MESON + "\n[[ $1 == setup ]] || "
                      "{ echo cc1: out of memory; exit 1; }")
        self.assertRegex(self.camera(1), "(?s)out of memory.*build failed")

    def test_models_cannot_be_fetched(self):
        (self.root / ".models").unlink()
        self.stand_in("npm", '[[ $* == *--silent* ]] || '
                      'echo npm error ENOTFOUND >&2; exit 1')
        said = self.camera()
        self.assertRegex(said, "(?s)ENOTFOUND.*without faces.*camera runs")
        self.assertEqual(said.count("ENOTFOUND"), 1)
        self.assertRegex(self.outcome(["./run", "test"], 1),
                         "(?s)ENOTFOUND.*not fetch the face models")

    def test_chosen_tests_install_only_what_they_need(self):
        def installed(*arguments):
            return self.outcome(["./run", "test", *arguments], 0).partition(
                "Installing: ")[2].partition("\n")[0].split()

        self.outcome(["./run", "test", "kernels"], 0)
        self.assertNotIn("ffmpeg", self.status.read_text())
        self.assertEqual(installed("--quick"), [])
        self.assertEqual(installed("floors", "--test-args", "gl-x"), [])
        self.assertEqual(installed("stage", "element-call"),
                         ["gstreamer1.0-plugins-base",
                          "gstreamer1.0-plugins-good"])
        self.assertGreater(len(installed()), 40)

    def test_configures_again_only_after_a_new_package(self):
        self.camera()
        self.camera()
        self.assertEqual(self.calls().count("meson setup"), 1)
        self.forget("libpipewire-0.3-dev")
        self.assertIn("Installing: libpipewire-0.3-dev\n", self.camera())
        self.assertEqual(self.calls()[-2:], ["meson setup", "meson compile"])


class OnMacOS(Scratch):
    """With no apt or GNU's extras on the path."""

    def setUp(self):
        super().setUp()
        copy_scripts(self.root)
        (self.root / "bin/python3").symlink_to(sys.executable)
        for name in "bash", "dirname", "sort", "mkdir", "rm", "touch", "cp":
            (self.root / "bin" / name).symlink_to(shutil.which(name))
        self.environment["PATH"] = self.root / "bin"
        self.stand_in("uname", "echo Darwin")
        self.stand_in("brew", "[[ $2 == ninja ]]")
        self.stand_in("pkg-config", "exit 1")
        self.stand_in("install", '[[ $1 == -m ]] && cp "$3" "$4"')

    def test_names_what_homebrew_lacks(self):
        self.assertIn("brew install gstreamer libpng meson orc pkgconf\n",
                      self.outcome(["./run", "install", "--user"], 1))

    def test_installs_a_dylib(self):
        self.stand_in("meson", "mkdir -p build/gst\n"
                      "touch build/gst/libgstbilateralo1.dylib")
        self.outcome(["./run", "install", "--user"], 0)
        self.assertTrue((self.root / ".local/share/gstreamer-1.0/plugins"
                         "/libgstbilateralo1.dylib").exists())


if __name__ == "__main__":
    main()

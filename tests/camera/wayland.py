# SPDX-License-Identifier: LGPL-2.1-or-later
"""The camera program's window under a Wayland compositor."""


from rig import Rig
from support import background, main, run, wait_until


class Sway(Rig):
    def test_hidden_window_lets_go_of_the_webcam(self):
        screen = {"SWAYSOCK": f"{self.folder}/sway", "GDK_BACKEND": "wayland",
                  "NO_AT_BRIDGE": "1"}
        (self.folder / "config").write_text("xwayland disable\n")
        # It refuses to run as root.
        self.stack.enter_context(background(
            f"unshare --map-user=1000 sway -c {self.folder}/config",
            WLR_BACKENDS="headless", WLR_RENDERER="pixman",
            WLR_LIBINPUT_NO_DEVICES="1", **self.private, **screen))
        wait_until((self.folder / "sway").exists, "sway")

        with self.camera("face"):
            self.start("", WAYLAND_DISPLAY="wayland-1", **screen)
            for times in 1, 2:
                self.wait_to_hear("Using Face", times)
                before = self.log.read_text().count("Face is off")
                run("swaymsg move scratchpad", **screen)
                self.wait_to_hear("Face is off", before + 1)
                wait_until(lambda: not self.is_running("face"), "it to stop")
                run("swaymsg scratchpad show", **screen)
            self.wait_to_hear("Using Face", 3)


if __name__ == "__main__":
    main()

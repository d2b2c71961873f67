# SPDX-License-Identifier: LGPL-2.1-or-later
"""A PipeWire and a display of a test's own."""

import contextlib
import ctypes
import tempfile
from pathlib import Path

import cv2

from support import background, run, wait_until


def session_manager():
    """WirePlumber 0.5 has profiles where 0.4 had separate files."""
    profiles = "--profile" in run("wireplumber --help")
    return f"wireplumber {'-p policy' if profiles else '-c policy.conf'}"


def private_session(folder):
    """Variables that keep programs from the user's sockets and cameras."""
    bus = f"unix:path={folder}/bus"
    return {
        **dict.fromkeys(("HOME", "XDG_RUNTIME_DIR", "PIPEWIRE_RUNTIME_DIR",
                         "XDG_CONFIG_HOME", "XDG_STATE_HOME"), str(folder)),
        "DBUS_SESSION_BUS_ADDRESS": bus, "DBUS_SYSTEM_BUS_ADDRESS": bus,
        "BILATERALO1_CAMERAS": "pipewire"}


def wait_for_node(words, variables):
    wait_until(lambda: words in run("pw-cli ls", check=False, **variables),
               words)


@contextlib.contextmanager
def pipewire(folder, quiet=False):
    variables = private_session(folder)
    log = " 2>/dev/null" * quiet
    with background(f"dbus-daemon --session --address=unix:path={folder}/bus"
                    + log, **variables):
        wait_until((folder / "bus").exists, "D-Bus")
        with background("pipewire" + log, **variables) as daemon:
            wait_for_node("pipewire-0", variables)
            # Only its policy, so that it opens no real device.
            with background(session_manager() + log, **variables):
                wait_for_node("WirePlumber", variables)
                yield daemon


@contextlib.contextmanager
def display():
    """Gives the variables that put a GTK window on it."""
    with tempfile.NamedTemporaryFile("r") as number, background(
            "Xvfb -displayfd 3 -nolisten tcp -screen 0 800x700x24 "
            f"3>{number.name}"):
        wait_until(lambda: Path(number.name).read_text(), "Xvfb")
        yield {"DISPLAY": f":{number.read().strip()}", "GDK_BACKEND": "x11",
               "NO_AT_BRIDGE": "1", "DBUS_SESSION_BUS_ADDRESS": "disabled:"}


def close_window(title, variables):
    """Asks it to close, as a window manager does."""
    window = int(run(f"xdotool search --sync --onlyvisible --name '{title}'",
                     **variables))
    x11 = ctypes.CDLL("libX11.so.6")
    x11.XOpenDisplay.restype = ctypes.c_void_p
    server = ctypes.c_void_p(x11.XOpenDisplay(variables["DISPLAY"].encode()))
    protocols, delete = (x11.XInternAtom(server, name, False)
                         for name in (b"WM_PROTOCOLS", b"WM_DELETE_WINDOW"))
    client_message = 33
    event = (ctypes.c_long * 24)(client_message, 0, 0, 0, window, protocols,
                                 32, delete)
    x11.XSendEvent(server, ctypes.c_long(window), False, ctypes.c_long(0),
                   event)
    x11.XCloseDisplay(server)


def screenshot(path, variables):
    run("gst-launch-1.0 ximagesrc num-buffers=1 show-pointer=false "
        "use-damage=false ! videoconvert ! video/x-raw,format=RGB "
        f"! pngenc ! filesink location={path}", **variables)
    return cv2.imread(str(path), cv2.IMREAD_GRAYSCALE)

# SPDX-License-Identifier: LGPL-2.1-or-later
"""Checks the camera "bilateralo1" from a page in a real, headless browser.

    browser.py clip FILE
    browser.py chromium|firefox [--pipewire] [--unsmoothed] [--patience=S]

"clip" writes what the stand-in webcam must play, in a loop and at any rate:
7 frames of raw YUY2, 1280x720, BT.601 in limited range. They show a face with
blemishes, patches of colour, and a mark that moves. One way to play them is

    ffmpeg -re -stream_loop -1 -f rawvideo -pixel_format yuyv422 \\
        -video_size 1280x720 -framerate 5 -i FILE -f v4l2 /dev/videoN

Only "clip" needs python3-opencv. The others need the package chromium or
firefox-esr, the loopback network interface up, a writable /tmp and /dev/shm,
and no display. Run them while bilateralo1-camera reads that webcam with its
default settings. They print what the page saw, and exit with 0 only if the
size, the colours and the smoothing are right and new frames keep coming.

--pipewire    goes through the camera portal instead of /dev/video*.
--unsmoothed  expects the blemishes to stay, as with --smoothing=0.
--patience    is how many seconds each step may take: 600, for emulators.
"""

import argparse
import contextlib
import http.server
import json
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
LABEL = "bilateralo1"
SIZE = [1280, 720]

# Taking BT.601 for BT.709, or one range for the other, moves these by 10 or
# more. Rounding to YUV and back moves them by 1 or 2.
COLOURS = [(200, 30, 30), (30, 200, 30), (30, 30, 200), (30, 200, 200),
           (200, 30, 200), (220, 220, 30), (20, 20, 20), (235, 235, 235)]
MOST_COLOUR_ERROR = 3

# Boxes are x, y, width and height.
PATCHES = [(800 + 112 * (i % 4), 32 + 112 * (i // 4), 112, 112)
           for i in range(len(COLOURS))]
# Frame n lights mark n. The count is prime, so that a reader that takes every
# second or third frame still sees them all.
MARKS = [(800 + 64 * i, 288, 64, 64) for i in range(7)]
# The same blemishes on a blue card, which is not skin, tell smoothing from a
# picture that is blurred all over.
CARD = (800, 384, 448, 112)
BLEMISHES = {
    "cheek": [(x, y) for x in (372, 396, 560, 584) for y in (362, 386)],
    "card": [(848 + 48 * i, 440) for i in range(8)]}
BLEMISH_DEPTH = 16


def around(x, y, reach):
    return x - reach, y - reach, 2 * reach, 2 * reach


def middle(box):
    x, y, width, height = box
    return around(x + width // 2, y + height // 2, 8)


AREAS = {"colours": [middle(box) for box in PATCHES],
         "marks": [middle(box) for box in MARKS],
         **{name: [around(*spot, reach) for spot in spots for reach in (3, 7)]
            for name, spots in BLEMISHES.items()}}


def write_clip(path):
    # Imported here because an emulator takes long to load them.
    import cv2
    import numpy as np

    def part(box):
        x, y, width, height = box
        return scene[y:y + height, x:x + width]

    photo = cv2.imread(str(HERE.parent / "data/astronaut.png"))
    scene = cv2.resize(photo[10:226, 80:464, ::-1], SIZE,
                       interpolation=cv2.INTER_CUBIC).astype(float)
    for box, colour in zip(PATCHES + [CARD], COLOURS + [(110, 160, 220)]):
        part(box)[:] = colour
    for spots in BLEMISHES.values():
        for spot in spots:
            part(around(*spot, 3))[:] -= BLEMISH_DEPTH
    with open(path, "wb") as clip:
        for lit in MARKS:
            for box in MARKS:
                part(box)[:] = 255 * (box == lit)
            luma = scene @ (0.299, 0.587, 0.114)
            # Blue and red differences, alternating, of each pair of pixels.
            chroma = (scene[..., [2, 0]] - luma[..., None]) / (1.772, 1.402)
            chroma = (chroma[:, ::2] + chroma[:, 1::2]).reshape(luma.shape) / 2
            frame = np.dstack([16 + luma * 219 / 255,
                               128 + chroma * 224 / 255])
            clip.write(np.uint8(frame.round()).tobytes())


class Frame:
    """What the page measured in one frame."""

    def __init__(self, seen):
        self.size = seen["size"]
        self.colours = [tuple(map(round, mean)) for mean in seen["colours"]]
        self.colour_error = max(
            abs(got - wanted) for pair in zip(self.colours, COLOURS)
            for got, wanted in zip(*pair))
        self.marks = [i for i, mean in enumerate(seen["marks"])
                      if min(mean) > 128]
        self.cheek, self.card = (
            self.share_left(seen[name]) for name in BLEMISHES)

    @staticmethod
    def share_left(means):
        """How deep the blemishes are, where 1 is as they were drawn."""
        greys = [sum(mean) / 3 for mean in means]
        depth = (sum(greys[1::2]) - sum(greys[::2])) / (len(greys) / 2)
        # The larger box has the blemish in it too.
        return depth / (1 - (3 / 7) ** 2) / BLEMISH_DEPTH

    def faults(self, smoothed):
        checks = {
            "the size is wrong": self.size == SIZE,
            "the colours are wrong": self.colour_error <= MOST_COLOUR_ERROR,
            "this is not the clip": len(self.marks) == 1,
            "the card is blurred": self.card > 0.85,
            "the skin is not smoothed": not smoothed or self.cheek < 0.7,
            "the skin is smoothed": smoothed or self.cheek > 0.85}
        return [fault for fault, passed in checks.items() if not passed]

    def __str__(self):
        return (f"{self.size[0]}x{self.size[1]}; colours within "
                f"{self.colour_error} levels: {self.colours}; blemishes left: "
                f"{self.cheek:.0%} on the cheek, {self.card:.0%} on the card")


def chromium(profile, url, pipewire):
    # Debian's wrapper, /usr/bin/chromium, would add flags and extensions.
    return [
        "/usr/lib/chromium/chromium", "--headless", "--disable-gpu",
        f"--user-data-dir={profile}", "--use-fake-ui-for-media-stream",
        "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync", "--no-proxy-server",
        # Some of its services ignore the flags above. What no flag stops is
        # its asking the kernel for an IPv6 route, by connecting a UDP socket
        # on which it sends nothing.
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--password-store=basic",
        *["--no-sandbox"] * (os.geteuid() == 0),
        *["--enable-features=WebRtcPipeWireCamera"] * pipewire, url]


FIREFOX_PREFS = {
    "media.navigator.permission.disabled": True,
    "permissions.default.camera": 1,
    # Otherwise the page would have to open some camera, perhaps the webcam
    # itself, before it could read the labels.
    "media.devices.enumerate.legacy.enabled": True,
    # Whatever the prefs below miss can look up no name.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "browser.startup.homepage_override.mstone": "ignore",
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "browser.region.network.url": "",
    "media.gmp-manager.url": "data:,",
    "termsofuse.bypassNotification": True,
    **dict.fromkeys("""
        app.normandy.enabled app.shield.optoutstudies.enabled app.update.auto
        browser.aboutwelcome.enabled browser.discovery.enabled
        browser.newtab.preload browser.newtabpage.enabled
        browser.preonboarding.enabled browser.region.update.enabled
        browser.safebrowsing.blockedURIs.enabled
        browser.safebrowsing.downloads.enabled
        browser.safebrowsing.malware.enabled
        browser.safebrowsing.phishing.enabled
        browser.safebrowsing.update.enabled browser.search.update
        browser.topsites.contile.enabled
        datareporting.healthreport.uploadEnabled
        datareporting.policy.dataSubmissionEnabled
        datareporting.usage.uploadEnabled dom.push.connection.enabled
        extensions.blocklist.enabled extensions.getAddons.cache.enabled
        extensions.systemAddon.update.enabled extensions.update.enabled
        media.gmp-manager.updateEnabled network.captive-portal-service.enabled
        network.connectivity-service.enabled network.prefetch-next
        toolkit.telemetry.enabled toolkit.telemetry.unified""".split(), False)}


def firefox(profile, url, pipewire):
    prefs = {**FIREFOX_PREFS, "media.webrtc.camera.allow-pipewire": pipewire}
    (profile / "user.js").write_text("".join(
        f"user_pref({json.dumps(name)}, {json.dumps(value)});\n"
        for name, value in prefs.items()))
    return ["firefox-esr", "--headless", "--no-remote", "--profile",
            str(profile), url]


BROWSERS = {"chromium": chromium, "firefox": firefox}


class Handler(http.server.BaseHTTPRequestHandler):
    def answer(self, kind, body):
        self.send_response(200)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self):
        self.answer("text/html", (HERE / "page.html").read_bytes())

    def do_POST(self):
        page = self.server.page
        page.reports.put(json.loads(
            self.rfile.read(int(self.headers["Content-Length"]))))
        if order := page.orders.get():
            self.answer("application/json", json.dumps(order).encode())

    def log_message(self, *_):
        pass


class Page:
    """page.html, open in a browser."""

    def __init__(self, patience):
        self.patience = patience
        self.orders, self.reports = queue.Queue(), queue.Queue()
        self.browser = None

    def report(self, step):
        deadline = time.monotonic() + self.patience
        while time.monotonic() < deadline:
            if self.browser.poll() is not None:
                raise AssertionError(f"{step}: the browser ended with status "
                                     f"{self.browser.returncode}")
            with contextlib.suppress(queue.Empty):
                report = self.reports.get(timeout=1)
                if "error" in report:
                    raise AssertionError(f"{step}: {report['error']}")
                return report
        raise AssertionError(f"{step}: no answer in {self.patience} seconds")

    def ask(self, order, argument=None):
        self.orders.put([order, argument])
        return self.report(order)

    def join(self):
        return self.ask("join", LABEL)

    def leave(self):
        self.ask("leave")

    def look(self):
        """Waits for the next frame."""
        return Frame(self.ask("look", AREAS))

    def check(self, smoothed=True):
        """Returns the last of 10 different, right frames in a row."""
        deadline = time.monotonic() + self.patience
        changes, wrong, marks = 0, 0, None
        while changes < 10:
            frame = self.look()
            faults = frame.faults(smoothed)
            if faults:
                changes = 0
                # It is black until the webcam starts, and then the face has
                # yet to be found. More wrong frames than that takes will not
                # be cured by waiting.
                wrong += bool(frame.marks) and frame.marks != marks
            elif frame.marks != marks:
                changes += 1
            marks = frame.marks
            if wrong > 30 or time.monotonic() > deadline:
                raise AssertionError(
                    f"{', '.join(faults) or 'the picture stands still'}: "
                    f"{frame}")
        return frame


def end(browser):
    """Ends the processes that it started too, which share its group."""
    browser.terminate()
    with contextlib.suppress(subprocess.TimeoutExpired):
        browser.wait(10)
    with contextlib.suppress(ProcessLookupError):
        os.killpg(browser.pid, signal.SIGKILL)
    browser.wait()


@contextlib.contextmanager
def open_page(name, pipewire=False, patience=600, **variables):
    page = Page(patience)
    with contextlib.ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(
            prefix="bilateralo1-", ignore_cleanup_errors=True)))
        server = stack.enter_context(
            http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        server.page = page
        threading.Thread(target=server.serve_forever, daemon=True).start()
        stack.callback(server.shutdown)
        stack.callback(page.orders.put, None)

        (home / "profile").mkdir()
        page.browser = subprocess.Popen(
            BROWSERS[name](home / "profile",
                           f"http://127.0.0.1:{server.server_port}/",
                           pipewire),
            stdin=subprocess.DEVNULL, stderr=subprocess.STDOUT,
            stdout=stack.enter_context(open(home / "log", "w")),
            start_new_session=True,
            env={**os.environ, **variables,
                 **dict.fromkeys(("HOME", "TMPDIR", "XDG_CONFIG_HOME",
                                  "XDG_CACHE_HOME"), str(home)),
                 "MOZ_CRASHREPORTER_DISABLE": "1",
                 # Without it, Firefox ignores services.settings.server.
                 "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"})
        stack.callback(end, page.browser)
        try:
            page.report("loading the page")
            yield page
        except AssertionError:
            print((home / "log").read_text(errors="replace")[-4000:],
                  file=sys.stderr)
            raise


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("clip").add_argument("file")
    for name in BROWSERS:
        command = commands.add_parser(name)
        command.add_argument("--pipewire", action="store_true")
        command.add_argument("--unsmoothed", action="store_true")
        command.add_argument("--patience", type=float, default=600)
    given = parser.parse_args()
    if given.command == "clip":
        return write_clip(given.file)

    # So that `timeout` leaves no browser behind.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("terminated"))
    try:
        with open_page(given.command, given.pipewire, given.patience) as page:
            joined = page.join()
            print(f"{joined['browser']} lists {joined['labels']}", flush=True)
            print(f"{given.command} saw {page.check(not given.unsmoothed)}")
    except (AssertionError, OSError) as failure:
        sys.exit(f"{given.command}: {failure}")


if __name__ == "__main__":
    main()

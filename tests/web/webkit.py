# SPDX-License-Identifier: LGPL-2.1-or-later
"""A WebKitGTK window with a mock camera, and the features of Safari's path.

Each line of input is JSON: {"goto": ADDRESS} or {"run": FUNCTION_BODY}. Each
gets one line of output: {"result": TEXT} or {"error": TEXT}.
"""

import json
import sys

import gi

gi.require_version("Gtk", "3.0")
gi.require_version("WebKit2", "4.1")
from gi.repository import GLib, Gtk, WebKit2  # noqa: E402


def reply(**message):
    print(json.dumps(message), flush=True)


def safari_settings():
    settings = WebKit2.Settings(
        enable_media_stream=True, enable_mock_capture_devices=True,
        enable_webrtc=True, media_playback_requires_user_gesture=False)
    features = WebKit2.Settings.get_all_features()
    for feature in map(features.get, range(features.get_length())):
        if any(part in feature.get_identifier()
               for part in ("TrackProcess", "WebCodecsVideo")):
            settings.set_feature_enabled(feature, True)
    return settings


def loaded(view, event):
    if event == WebKit2.LoadEvent.FINISHED:
        reply(result="")


def ran(view, task):
    try:
        value = view.call_async_javascript_function_finish(task)
        reply(result=value.to_string())
    except GLib.Error as error:
        reply(error=error.message)


def obey(channel, condition, view):
    line = sys.stdin.readline()
    if not line:
        Gtk.main_quit()
        return False
    request = json.loads(line)
    if "goto" in request:
        view.load_uri(request["goto"])
    else:
        view.call_async_javascript_function(
            request["run"], -1, None, None, None, None, ran)
    return True


def main():
    view = WebKit2.WebView(settings=safari_settings(), is_ephemeral=True)
    view.connect("permission-request", lambda _, asked: asked.allow() or True)
    view.connect("load-changed", loaded)
    window = Gtk.Window(default_width=800, default_height=600, child=view)
    window.show_all()
    GLib.io_add_watch(sys.stdin, GLib.PRIORITY_DEFAULT,
                      GLib.IO_IN | GLib.IO_HUP, obey, view)
    Gtk.main()


main()

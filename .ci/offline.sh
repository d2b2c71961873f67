# shellcheck shell=bash
# Runs a command with no network but loopback.

# No flag stops Chromium from looking for a route out.
offline() {
  local as_root=()

  ((EUID == 0)) || as_root=(--map-root-user)
  unshare --net "${as_root[@]}" bash -ec 'ip link set lo up; exec "$@"' - "$@"
}

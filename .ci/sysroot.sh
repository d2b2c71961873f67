# shellcheck shell=bash
# Debian's packages for another platform, without touching those of this one.

# private_apt FOLDER ARCHITECTURE ARGUMENTS...
# apt-get with this machine's sources, and lists of its own in which nothing is
# installed.
private_apt() {
  local state=$1 architecture=$2

  mkdir -p "$state/lists/partial" "$state/archives/partial"
  touch "$state/status"
  apt-get -qq -o Dir::State="$state" -o Dir::State::status="$state/status" \
    -o Dir::Cache="$state" -o APT::Architecture="$architecture" \
    -o APT::Architectures="$architecture" -o APT::Sandbox::User="$(id -un)" \
    -o Debug::NoLocking=1 "${@:3}"
}

# apt_from LIST ARGUMENTS...
# The same with only the sources in the file LIST, and its lists beside that.
apt_from() {
  private_apt "$1.apt" amd64 -o Dir::Etc::SourceList="$1" \
    -o Dir::Etc::SourceParts=/dev/null "${@:2}"
}

# unpack_packages FOLDER ARCHITECTURE PACKAGES...
# With all that they depend on. No script of theirs is run.
unpack_packages() {
  local root=$1 state=$1.apt file link

  [[ -d $root ]] && return
  private_apt "$state" "$2" update
  private_apt "$state" "$2" install -y --download-only \
    --no-install-recommends "${@:3}"
  mkdir -p "$state/root/usr/lib"
  ln -sfn usr/lib "$state/root/lib"
  for file in "$state"/archives/*.deb; do
    dpkg-deb --fsys-tarfile "$file" |
      tar -x --keep-directory-symlink -C "$state/root"
  done
  # Absolute links would lead out of the folder.
  find "$state/root" -type l -lname '/*' | while read -r link; do
    ln -sfn "$root$(readlink "$link")" "$link"
  done
  mv "$state/root" "$root"
  rm -rf "$state"
}

# shellcheck shell=bash
# A fresh Debian root in the folder $system, which the caller sets.
# shellcheck disable=SC2154

debian_mirror() {
  apt-get update -qq || true
  # shellcheck disable=SC2016 # apt fills in the field
  apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' |
    sort -u | head -n 1
}

# In namespaces of its own, so that no mount or process outlives the command.
inside() {
  # shellcheck disable=SC2016 # for the inner shell
  unshare --mount --pid --fork --kill-child bash -ec '
    mount --bind "$0" "$0"
    mount -t proc proc "$0/proc"
    mount --rbind /dev "$0/dev"
    exec chroot "$0" env -i PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 bash -ec "$1"' \
    "$system" "$1"
}

# make_root SUITE PACKAGE,PACKAGE...
make_root() {
  local mirror

  mirror=$(debian_mirror)
  [[ -n $mirror ]] || { echo "apt has no Debian source here." >&2; exit 1; }
  debootstrap --variant=minbase --include="ca-certificates,$2" "$1" \
    "$system" "$mirror" >/dev/null
  chmod 755 "$system"
  # The root reaches packages the way this machine does.
  cp /etc/hosts /etc/resolv.conf "$system/etc/"
  cp -r /usr/local/share/ca-certificates "$system/usr/local/share/"
  printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$system/usr/sbin/policy-rc.d"
  echo force-unsafe-io >"$system/etc/dpkg/dpkg.cfg.d/unsafe-io"
  inside 'update-ca-certificates >/dev/null'
}

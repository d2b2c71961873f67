# shellcheck shell=bash
# A guest in qemu: Debian's kernel under this system's /usr, with no network
# device. The processor is emulated, so that it runs on any machine.

kernel_version() {
  dpkg-query -W -f '${Depends}' linux-headers-amd64 |
    sed -E 's/^linux-headers-([^ ,]+).*/\1/'
}

# fetch_loopback SUITE unpacks that release's v4l2loopback into ./SUITE. apt gets
# lists of its own, so that this system never hears of the other release.
fetch_loopback() (
  mkdir -p "$1" && cd "$1" || exit
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]" \
    "$mirror $1 main" >sources.list
  apt_from "$PWD/sources.list" update
  apt_from "$PWD/sources.list" download v4l2loopback-dkms
  dpkg-deb -x v4l2loopback-dkms_*.deb .
)

# fetch_pipewire FOLDER unpacks Debian 12's backport of PipeWire 1.4 there.
fetch_pipewire() (
  [[ ! -d $1/usr ]] || exit 0
  mkdir -p "$1" && cd "$1" || exit
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]" \
    "$(debian_mirror) bookworm-backports main" >sources.list
  apt_from "$PWD/sources.list" update
  apt_from "$PWD/sources.list" download pipewire{,-bin} wireplumber \
    libpipewire-0.3-{0,common,modules} libspa-0.2-modules \
    libwireplumber-0.5-0 gstreamer1.0-pipewire
  for file in *.deb; do dpkg-deb -x "$file" .; done
  rm -r ./*.deb sources.list*
)

# Prints a command that makes programs use the PipeWire in that folder.
pipewire_at() {
  local libraries=$1/usr/lib/x86_64-linux-gnu

  echo "export PATH=$1/usr/bin:\$PATH LD_LIBRARY_PATH=$libraries" \
    "SPA_PLUGIN_DIR=$libraries/spa-0.2" \
    "PIPEWIRE_MODULE_DIR=$libraries/pipewire-0.3" \
    "PIPEWIRE_CONFIG_DIR=$1/usr/share/pipewire" \
    "WIREPLUMBER_MODULE_DIR=$libraries/wireplumber-0.5" \
    "WIREPLUMBER_"{CONFIG,DATA}"_DIR=$1/usr/share/wireplumber" \
    "GST_PLUGIN_PATH=$libraries/gstreamer-1.0:\$GST_PLUGIN_PATH"
}

# guest_prepare FOLDER leaves there vmlinuz, the files that the guest starts
# with, and a tree of modules for each of the two releases.
guest_prepare() (
  [[ ! -d $1/start ]] || exit 0
  echo "Preparing the guest's kernel..." >&2
  PATH=$PATH:/usr/sbin
  rm -rf "$1" && mkdir -p "$1/parts" && cd "$1/parts" || exit
  mirror=$(debian_mirror)
  version=$(kernel_version)

  apt-get -qq -o "APT::Sandbox::User=$(id -un)" download "linux-image-$version"
  dpkg-deb -x linux-image-*.deb image
  # Debian 13 moved the modules to /usr.
  [[ -d image/lib ]] || ln -s usr/lib image/lib
  depmod -b image "$version"
  cp "image/boot/vmlinuz-$version" ../vmlinuz

  for release in 12:bookworm 13:trixie; do
    fetch_loopback "${release#*:}"
    code=$(realpath "${release#*:}"/usr/src/v4l2loopback-*)
    make -s -C "/usr/src/linux-headers-$version" M="$code" modules \
      >make.log 2>&1 || { cat make.log >&2; exit 1; }
    tree=../${release%:*}/lib/modules/$version
    mkdir -p "$tree"
    module_files vivid | xargs cp -t "$tree" "$code/v4l2loopback.ko" \
      "image/lib/modules/$version"/modules.{order,builtin,builtin.modinfo}
    depmod -b "../${release%:*}" "$version"
  done
  # Ubuntu's module reports its readers under another number. This stands in.
  sed -i -E 's/(define V4L2LOOPBACK_EVENT_OFFSET).*/\1 (-1)/' "$code"/v4l2loopback.[ch]
  make -s -C "/usr/src/linux-headers-$version" M="$code" modules >make.log 2>&1
  cp "$code/v4l2loopback.ko" ../13/lib/modules/ubuntu.ko

  mkdir -p start/{bin,modules}
  cp /bin/busybox start/bin/
  module_files virtio_pci 9pnet_virtio 9p | while read -r module; do
    cp "$module" start/modules/ && basename "$module"
  done >start/order
  mv start .. && cd .. && rm -rf parts
)

# The files of some modules and of all they need, in the order to load them.
module_files() {
  modprobe -d image -C /dev/null -S "$(kernel_version)" --show-depends -a "$@" |
    awk '/^insmod/ && !seen[$2]++ { print $2 }'
}

# guest_run KERNEL_FOLDER NEW_FOLDER RELEASE COMMAND [QEMU_OPTION...] runs that
# command there.
guest_run() (
  prepared=$1 job=$2
  rm -rf "$job" && mkdir -p "$job"/{etc,build/gst,build/src/programs}
  cp -r --parents tests/{camera,support,data} docs/conferencing.md "$job"
  cp "$BUILD/gst/libgstbilateralo1.so" "$job/build/gst/"
  find "$BUILD/src/programs" -maxdepth 1 -name 'bilateralo1-camera*' -xtype f \
    -exec cp -t "$job/build/src/programs" {} +
  cp -r "$prepared/$3/lib/modules" "$job"
  cp -a /etc/{ld.so.cache,alternatives,fonts} "$job/etc/"
  # The guest would take minutes to look through the plugins itself.
  GST_PLUGIN_PATH='' GST_REGISTRY=$job/etc/registry.bin \
    gst-inspect-1.0 coreelements >/dev/null
  "$(find_python)" -B tests/camera/browser.py clip "$job/face.yuy2"
  [[ ! -d $prepared/pipewire ]] || cp -a "$prepared/pipewire" "$job"
  echo "export RELEASE=$3 ROUNDS=$ROUNDS; $4" >"$job/command"
  install tests/camera/init "$prepared/start/"
  (cd "$prepared/start" && find . | cpio -o -H newc --quiet) >"$job.initrd"

  share=security_model=none,readonly=on,multidevs=remap
  # With -cpu max, Chromium's GPU process crashes.
  timeout --foreground 3600 qemu-system-x86_64 -nodefaults -nic none \
    -display none -no-reboot -accel tcg -cpu Nehalem -smp 2 -m 4G "${@:5}" \
    -kernel "$prepared/vmlinuz" -initrd "$job.initrd" \
    -append "console=ttyS0 quiet panic=-1" \
    -serial "file:$job.console" -serial stdio \
    -virtfs "local,path=/usr,mount_tag=usr,$share" \
    -virtfs "local,path=$job,mount_tag=job,$share" </dev/null | tee "$job.log"
  grep -q '^1\.\.' "$job.log" || cat "$job.console" >&2
)

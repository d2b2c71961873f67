# shellcheck shell=bash disable=SC2034
# The Debian and Ubuntu packages that each command needs, and installing them.

BUILD_PACKAGES=(gcc libc6-dev meson ninja-build pkg-config liborc-0.4-dev
  libgstreamer1.0-dev libgstreamer-plugins-base1.0-dev libpng-dev)
WEB_PACKAGES=(clang-19 lld-19 llvm-19 libclang-rt-19-dev-wasm32 wasi-libc
  meson ninja-build)
PIPELINE_PACKAGES=(gstreamer1.0-tools gstreamer1.0-plugins-base
  gstreamer1.0-plugins-good python3-gi gir1.2-gst-plugins-base-1.0)
DEMO_PACKAGES=("${PIPELINE_PACKAGES[@]}" gstreamer1.0-x python3-pil)
VIDEO_PACKAGES=(ffmpeg python3-av)
METADATA_PACKAGES=(libimage-exiftool-perl)
CAMERA_PACKAGES=(libgtk-3-dev libpipewire-0.3-dev gstreamer1.0-plugins-base
  gstreamer1.0-plugins-good)
GL_PACKAGES=(gstreamer1.0-gl libgl1-mesa-dri libgles2 xvfb xauth)
OBS_PACKAGES=(libobs-dev libsimde-dev)
# These are wanted for the sample videos in them.
CLIP_PACKAGES=(opencv-doc python3-imageio)
TEST_PACKAGES=("${PIPELINE_PACKAGES[@]}" "${GL_PACKAGES[@]}"
  ccache clang git python3-numpy
  python3-opencv gstreamer1.0-opencv opencv-data gstreamer1.0-plugins-bad
  gstreamer1.0-nice gir1.2-gst-plugins-bad-1.0 gstreamer1.0-pipewire pipewire
  wireplumber dbus libgtk-3-dev gstreamer1.0-gtk3 gstreamer1.0-x xvfb xdotool
  fonts-dejavu-core "${VIDEO_PACKAGES[@]}" gstreamer1.0-libav python3-pil
  gstreamer1.0-plugins-ugly "${METADATA_PACKAGES[@]}"
  python3-matplotlib python-matplotlib-data libjxl-testdata desktop-file-utils
  libpipewire-0.3-dev libxnnpack-dev libpthreadpool-dev libcpuinfo-dev
  "${CLIP_PACKAGES[@]}" "${WEB_PACKAGES[@]}" "${OBS_PACKAGES[@]}" cmake)
BENCH_PACKAGES=("${PIPELINE_PACKAGES[@]}" "${GL_PACKAGES[@]}"
  ffmpeg git libjxl-testdata pipewire wireplumber dbus
  python3-matplotlib python3-numpy python3-opencv "${CLIP_PACKAGES[@]}")
ARM_PACKAGES=(gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user)
DEB_PACKAGES=(build-essential debhelper git)
WINDOWS_PACKAGES=(gcc-mingw-w64-x86-64 libz-mingw-w64-dev wine wine64 bison
  dpkg-dev flex make)
LINT_PACKAGES=(clang-format clang-tidy flake8 mypy shellcheck)

# Runs a command, and shows what it said only if it fails.
quietly() {
  local said

  said=$("$@" 2>&1) || { echo "$said" >&2; return 1; }
}

# Runs an apt-get command once no other holds its locks. apt's own
# DPkg::Lock::Timeout does not cover the lock on the lists, and says nothing.
when_apt_is_free() {
  local said holder told=

  until said=$("$@" 2>&1); do
    holder=$(grep -m 1 '^E: Could not get lock' <<<"$said") ||
      { tail -n 30 <<<"$said" >&2; return 1; }
    [[ $holder == "$told" ]] ||
      echo "Waiting for another package manager to finish: ${holder#E: }" >&2
    told=$holder
    sleep 1
  done
}

# Homebrew's formula for a Debian package. Those with none are part of macOS or
# of no use on it, or must be built by hand.
homebrew_name() {
  case $1 in
    meson | ccache | ffmpeg | git | shellcheck | flake8 | mypy) echo "$1" ;;
    ninja-build) echo ninja ;;
    pkg-config) echo pkgconf ;;
    *pipewire*) ;;
    *gstreamer* | gir1.2-gst*) echo gstreamer ;;
    liborc-0.4-dev) echo orc ;;
    libheif-examples) echo libheif ;;
    libimage-exiftool-perl) echo exiftool ;;
    libavif-bin) echo libavif ;;
    libpng-dev) echo libpng ;;
    libgtk-3-dev) echo gtk+3 ;;
    python3-gi) echo pygobject3 ;;
    python3-pil) echo pillow ;;
    python3-numpy | python3-opencv) echo "${1#python3-}" ;;
    python3-matplotlib) echo python-matplotlib ;;
    clang | clang-format | clang-tidy) echo llvm ;;
    npm) echo node ;;
  esac
}

name_equivalents() {
  local package formula missing=

  if ! command -v brew >/dev/null; then
    echo "This needs your system's equivalents of these Debian packages: $*"
    return
  fi
  for formula in $(for package; do homebrew_name "$package"; done | sort -u); do
    brew list "$formula" >/dev/null 2>&1 || missing+=" $formula"
  done
  [[ -z $missing ]] || echo "This needs: brew install$missing"
}

need() {
  local package installed missing=() as_root=()
  # In English, so that the message about a lock is recognised.
  local apt=(env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get)

  if ! command -v apt-get >/dev/null; then
    name_equivalents "$@" >&2
    command -v meson >/dev/null || { echo "Meson is missing." >&2; exit 1; }
    return
  fi
  installed=$(dpkg-query -W -f '${Status} ${Package}\n' "$@" 2>/dev/null) || true
  for package in "$@"; do
    [[ $installed$'\n' == *"ok installed $package"$'\n'* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  echo "Installing: ${missing[*]}" >&2
  if ((EUID != 0)); then
    command -v sudo >/dev/null ||
      { echo "There is no sudo; install them as root first." >&2; exit 1; }
    as_root=(sudo)
  fi
  when_apt_is_free "${as_root[@]}" "${apt[@]}" update -qq ||
    echo "Could not update the lists of packages; trying the old ones." >&2
  when_apt_is_free "${as_root[@]}" "${apt[@]}" install -qq -y \
    --no-install-recommends "${missing[@]}" ||
    { echo "Could not install: ${missing[*]}" >&2; return 1; }
}

# Node.js from elsewhere comes with an npm of its own.
need_npm() {
  command -v npm >/dev/null || need npm
}

# The demo calls these three when a file needs them.
need_metadata() {
  need "${METADATA_PACKAGES[@]}"
}

need_video() {
  need "${VIDEO_PACKAGES[@]}"
}

# From version 1.16, libheif's codecs are packages of their own.
need_heif() {
  local version

  need libheif-examples libavif-bin || return
  version=$(dpkg-query -W -f '${Version}' libheif-examples 2>/dev/null) || return 0
  if dpkg --compare-versions "$version" ge 1.16; then
    need libheif-plugin-{aomenc,dav1d,libde265,x265}
  fi
}

# GstAnalytics came with GStreamer 1.24. Call this after BUILD_PACKAGES are in,
# whose version tells, even where apt has no lists.
need_analytics() {
  local version

  version=$(dpkg-query -W -f '${Version}' libgstreamer1.0-dev 2>/dev/null) || return 0
  if dpkg --compare-versions "$version" ge 1.24; then
    need libgstreamer-plugins-bad1.0-dev
  fi
}

need_for_all_tests() {
  need "${TEST_PACKAGES[@]}"
  need_analytics
  need_heif
  need_npm
}

# What one test needs besides BUILD_PACKAGES. One that is not listed gets it all.
need_for_test() {
  local pixels=("${PIPELINE_PACKAGES[@]}" python3-numpy python3-opencv)

  case $1 in
    kernels | accuracy | algorithms | arguments | artefacts | budget | choices | \
      color | floors | guarantee | memory | moments | papers | patches | \
      patterns | properties | samples | stage | traffic | run) ;;
    networks) need libxnnpack-dev libpthreadpool-dev libcpuinfo-dev ;;
    element-analytics) need_analytics ;;
    element-*) need gstreamer1.0-plugins-{base,good} ;;
    camera-capture | camera-modes) need "${CAMERA_PACKAGES[@]}" ;;
    gl-*) need "${GL_PACKAGES[@]}" ;;
    embedding | reference) need "${PIPELINE_PACKAGES[@]}" gstreamer1.0-gl ;;
    effects | peers) need "${pixels[@]}" ;;
    denoise | darkness | motion) need "${pixels[@]}" "${CLIP_PACKAGES[@]}" ffmpeg ;;
    faces | light | light_color | light_video | shedding | skin)
      need "${pixels[@]}" python-matplotlib-data ;;
    obs) need "${pixels[@]}" "${GL_PACKAGES[@]}" "${OBS_PACKAGES[@]}" ffmpeg ;;
    web) need "${pixels[@]}" "${WEB_PACKAGES[@]}" && need_npm ;;
    demo*) need "${pixels[@]}" "${DEMO_PACKAGES[@]}" && need_video && need_metadata && need_heif ;;
    *) need_for_all_tests ;;
  esac
}

# The first python3 on the path may not see the system's modules.
find_python() {
  if /usr/bin/python3 -c 'import gi' 2>/dev/null; then
    echo /usr/bin/python3
  else
    echo python3
  fi
}

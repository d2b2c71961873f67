#!/usr/bin/env bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Sets up a v4l2loopback device for bilateralo1-camera, now and at every boot.
#
# It runs twice: as the user, to say what it will change and to ask, and then as
# root with --agreed, to do so. That way pkexec asks for a password only once.
set -euo pipefail
shopt -s nullglob inherit_errexit
export LC_ALL=C PATH=$PATH:/usr/sbin:/sbin

readonly LABEL=bilateralo1 MOST_DEVICES=8
# A low number could take the webcam's at boot.
readonly FIRST_NUMBER=20
# OBS makes a device only if the module is not loaded yet, and otherwise takes
# the first that it finds. So where there is no other, it gets one before ours.
readonly OBS_LABEL="OBS Virtual Camera" OBS_NUMBER=19
# Tests put a scratch folder here.
root=${BILATERALO1_SETUP_ROOT:-}
# Files are read in the order of their names, and the last option wins.
options_file=$root/etc/modprobe.d/zz-bilateralo1.conf
boot_file=$root/etc/modules-load.d/bilateralo1.conf
# Says that the device was there before the setup. Both go at the next boot.
not_ours_file=$root/run/bilateralo1-camera-found

undo=false agreed=false describe=false yes=false changes=0

fail() {
  printf '%s\n' "$@" >&2
  exit 1
}

# change DESCRIPTION COMMAND...
change() {
  if $agreed; then
    "${@:2}"
  else
    ((changes++)) || $yes || echo "This will:"
    $yes || echo "- $1"
  fi
}

has() {
  command -v "$1" >/dev/null
}

# The options of the module, one line for each in the configuration.
configured_options() {
  modprobe -c | sed -n 's/^options v4l2loopback  *//p'
}

others_options() {
  local ours='' all

  [[ ! -f $options_file ]] ||
    ours=$(sed -n 's/^options v4l2loopback //p' "$options_file")
  all=$(configured_options)
  echo "${all/"$ours"/}"
}

others_load_it() {
  local file

  for file in "$root"/{etc,run,usr/local/lib,usr/lib,lib}/modules-load.d/*.conf \
    "$root/etc/modules"; do
    [[ $file != "$boot_file" ]] && grep -qsE '^\s*v4l2loopback(\s|$)' "$file" &&
      return
  done
  return 1
}

# Sets count, numbers, labels and exclusive from options, as the kernel would:
# quotes keep spaces, every comma divides, and a later list replaces only as
# many items as it has. Quotes are dropped, since the kernel takes only one pair
# off a whole list, and leaves any others in the labels.
read_options() {
  local rest=$1 word items i devices=-1
  local next='^[[:space:]]*(([^[:space:]"]|"[^"]*")+)(.*)$'

  numbers=() labels=() exclusive=()
  while [[ $rest =~ $next ]]; do
    word=${BASH_REMATCH[1]//[\"\\]/} rest=${BASH_REMATCH[3]}
    IFS=, read -ra items <<<"${word#*=}"
    for i in "${!items[@]}"; do
      case ${word//-/_} in
        devices=*) devices=${items[i]} ;;
        video_nr=*) numbers[i]=${items[i]} ;;
        card_label=*) labels[i]=${items[i]} ;;
        exclusive_caps=*) exclusive[i]=${items[i]} ;;
      esac
    done
  done
  for word in "$devices" "${numbers[@]}"; do
    [[ $word =~ ^-?[0-9]+$ ]] ||
      fail "v4l2loopback's options in /etc/modprobe.d have \"$word\" where a number belongs."
  done

  count=$devices
  ((count < 0)) || return 0
  count=1
  for i in "${!numbers[@]}"; do
    ((numbers[i] < 0)) || count=$((i + 1))
  done
}

# Prints our place among the devices that read_options found, or else the next.
our_place() {
  local i

  for ((i = 0; i < count; i++)); do
    [[ ${labels[i]:-} != "$LABEL" ]] || break
  done
  echo "$i"
}

has_no_others() {
  ((count == 0)) || { [[ -z $(others_options) ]] && ! others_load_it; }
}

# The module has one list of devices for everyone, so ours repeats the others'.
wanted_options() {
  local others place i number=$FIRST_NUMBER

  others=$(others_options)
  read_options "$others"
  if has_no_others; then
    count=1 numbers=("$OBS_NUMBER") labels=("$OBS_LABEL") exclusive=(1)
  fi
  place=$(our_place)
  ((place < MOST_DEVICES)) ||
    fail "v4l2loopback makes at most $MOST_DEVICES devices, and other programs have them all."

  if ((place == count)); then
    while [[ " ${numbers[*]} " == *" $number "* ]]; do ((++number)); done
    numbers[place]=$number labels[place]=$LABEL count=$((count + 1))
  fi
  exclusive[place]=1
  for ((i = 0; i < count; i++)); do
    : "${numbers[i]:=-1}" "${exclusive[i]:=0}"
    : "${labels[i]:=$(printf 'Dummy video device (0x%04X)' "$i")}"
  done

  local IFS=,
  echo "devices=$count video_nr=${numbers[*]:0:count}" \
    "card_label=\"${labels[*]:0:count}\" exclusive_caps=${exclusive[*]:0:count}"
}

# Sets our_device, and others_devices to the number of the rest.
find_devices() {
  local mark folder

  our_device='' others_devices=0
  # Only v4l2loopback's devices have this attribute.
  for mark in "$root"/sys/class/video4linux/*/max_openers; do
    folder=${mark%/*}
    if [[ -z $our_device && $(<"$folder/name") == "$LABEL" ]]; then
      our_device=/dev/${folder##*/}
    else
      ((++others_devices))
    fi
  done
}

is_loaded() {
  [[ -d $root/sys/module/v4l2loopback ]]
}

is_installed() {
  is_loaded || modprobe --dry-run --quiet v4l2loopback
}

# From version 0.13, devices can come and go while the module is loaded.
has_control_device() {
  [[ -e $root/dev/v4l2loopback ]]
}

# apt's own option to wait does not cover the lock on its lists.
apt_get() {
  local output waiting=false

  until output=$(DEBIAN_FRONTEND=noninteractive apt-get -qq -y "$@" 2>&1); do
    if [[ $output != *"E: Could not get lock"* ]]; then
      tail -n 30 <<<"$output" >&2
      return 1
    fi
    $waiting || echo "Waiting for another package manager to finish..."
    waiting=true
    sleep 1
  done
}

install_packages() {
  echo "Installing $*..."
  apt_get update || true
  apt_get install --no-install-recommends "$@" ||
    { echo "Could not install $*." >&2; return 1; }
}

install_module() {
  install_packages "$@" ||
    fail "If this kernel's headers are no longer offered, upgrade, reboot and try again."
  is_installed ||
    fail "v4l2loopback was not built for Linux $(uname -r); \`sudo dkms autoinstall\` says why."
}

plan_module() {
  local kernel flavour packages

  kernel=$(uname -r)
  has apt-get || fail "v4l2loopback is not installed. Install it and the headers of Linux $kernel," \
    "then run this again. It is v4l2loopback-dkms on Arch, akmod-v4l2loopback on" \
    "Fedora (RPM Fusion) and v4l2loopback-kmp-default on openSUSE."
  packages=(v4l2loopback-dkms "linux-headers-$kernel")
  # Without these, the module would be lost with the next kernel.
  flavour=$(sed -E 's/^[^-]*-([0-9]+-)?//' <<<"$kernel")
  if dpkg-query -W -f '${Status}' "linux-image-$flavour" 2>/dev/null |
    grep -q 'ok installed'; then
    packages+=("linux-headers-$flavour")
  fi
  change "install ${packages[*]} with apt" install_module "${packages[@]}"
}

write_file() {
  install -D -m 644 /dev/null "$1"
  echo "$2" >"$1"
}

# The window names each file, and leaves out its text.
plan_file() {
  local text=:$'\n'"    ${2//$'\n'/$'\n    '}"

  ! $describe || text=''
  [[ -f $1 && $(<"$1") == "$2" ]] || change "write $1$text" write_file "$1" "$2"
}

# A file with a later name, or the kernel's command line, can overrule ours.
check_options() {
  local place

  read_options "$(configured_options)"
  place=$(our_place)
  ((place < count)) && [[ ${exclusive[place]:-} == [1yY]* ]] && return
  rm -f "$options_file" "$boot_file"
  fail "Other options for v4l2loopback overrule $options_file, so it was removed again." \
    "They are in a file whose name sorts later, or on the kernel's command line."
}

explain_secure_boot() {
  local key=/var/lib/dkms/mok.pub other

  for other in /var/lib/shim-signed/mok/MOK.der /etc/pki/akmods/certs/public_key.der; do
    [[ ! -e $root$other ]] || key=$other
  done
  fail "Secure Boot refuses v4l2loopback, because it was built on this machine and" \
    "the firmware does not know the key that signed it. To enrol that key:" \
    "  1. Run \`sudo mokutil --import $key\`, and choose a password." \
    "  2. Reboot. On the blue screen, choose \"Enroll MOK\" and give that password." \
    "The rest is set up, so the device will then be there."
}

load_module() {
  local said

  said=$(modprobe v4l2loopback 2>&1) && return
  echo "$said" >&2
  case $said in
    *"Key was rejected"* | *"Required key not available"* | *"Key has "*)
      explain_secure_boot ;;
    # A kernel in lockdown says only this of a module with no signature.
    *"Operation not permitted"*)
      ! grep -qsE '\[(integrity|confidentiality)\]' \
        "$root/sys/kernel/security/lockdown" || explain_secure_boot ;;
  esac
  fail "The kernel did not load v4l2loopback; \`sudo dmesg\` may say why."
}

# Whether it worked is seen from the devices afterwards.
attempt() {
  "$@" >/dev/null || true
}

plan_device() {
  if [[ -n $our_device ]]; then
    return
  elif ! is_loaded; then
    change "load v4l2loopback" load_module
  elif has_control_device && { has v4l2loopback-ctl || has apt-get; }; then
    has v4l2loopback-ctl || change "install v4l2loopback-utils with apt" \
      attempt install_packages v4l2loopback-utils
    change "add the device \"$LABEL\" to the loaded module" \
      attempt v4l2loopback-ctl add -n "$LABEL" -x 1
  elif ((others_devices == 0)); then
    change "unload v4l2loopback, which has no devices" attempt modprobe -r v4l2loopback
    change "load it again" load_module
  fi
}

plan_setup() {
  local options

  if grep -qx 'blacklist v4l2loopback' <(modprobe -c); then
    fail "A file in /etc/modprobe.d blacklists v4l2loopback, so it would not load at boot." \
      "Remove that line, then run this again."
  fi
  options=$(wanted_options)
  is_installed || plan_module
  if $agreed && [[ -n $our_device && ! -f $options_file ]]; then
    write_file "$not_ours_file" "$our_device"
  fi
  plan_file "$options_file" "\
# Written by \`bilateralo1-camera --setup\`. It repeats other files' devices, so
# run that again after changing them. \`--setup --undo\` removes it.
options v4l2loopback $options"
  plan_file "$boot_file" "\
# Written by \`bilateralo1-camera --setup\`. \`--setup --undo\` removes it.
v4l2loopback"
  ! $agreed || check_options
  plan_device
}

made_the_device() {
  [[ -n $our_device && -f $options_file && ! -f $not_ours_file ]] || return
  read_options "$(others_options)"
  (($(our_place) == count))
}

made_one_for_obs() {
  has_no_others && grep -q "$OBS_LABEL" "$options_file" &&
    grep -qsx "$OBS_LABEL" "$root/sys/class/video4linux/video$OBS_NUMBER/name"
}

plan_undo() {
  local file

  if made_the_device; then
    removing=true
    if ((others_devices == 0)) || { ((others_devices == 1)) && made_one_for_obs; }; then
      change "unload v4l2loopback, which has only the devices of this setup" \
        attempt modprobe -r v4l2loopback
    elif has_control_device && has v4l2loopback-ctl; then
      change "remove $our_device" attempt v4l2loopback-ctl delete "$our_device"
    fi
  fi
  for file in "$options_file" "$boot_file" "$not_ours_file"; do
    [[ ! -f $file ]] || change "remove $file" rm "$file"
  done
}

report() {
  find_devices
  if $undo; then
    echo "The setup is undone. Any packages that it installed are kept."
    if $removing && [[ -n $our_device ]]; then
      echo "$our_device goes at the next reboot, as it or its module is in use."
    fi
  elif [[ -n $our_device ]]; then
    echo "The virtual camera \"$LABEL\" is $our_device, and will be there after a reboot."
  else
    echo "The virtual camera \"$LABEL\" comes after a reboot: v4l2loopback is loaded for"
    echo "other programs, and could not add a device while they have theirs."
  fi
}

# A script that gives no answer at all goes on.
ask() {
  local answer=''

  if [[ -t 0 ]]; then
    read -rp "Go on? [y/N] " answer || true
  elif ! read -rt 10 answer && [[ -z $answer ]]; then
    return
  fi
  [[ $answer == [yY]* ]] || fail "Nothing was changed."
}

go_on_as_root() {
  local as_root=()

  # sudo needs a terminal to ask for a password, and pkexec a desktop.
  if ((EUID == 0)); then
    :
  elif has sudo && { [[ -t 0 ]] || ! has pkexec || sudo -n true 2>/dev/null; }; then
    as_root=(sudo)
  elif has pkexec; then
    as_root=(pkexec)
  else
    fail "There is neither sudo nor pkexec; run this as root."
  fi
  # polkit knows the script by its path, so nothing else may stand before that.
  [[ -z $root ]] || as_root+=(env "BILATERALO1_SETUP_ROOT=$root")
  $undo && set -- --undo
  exec "${as_root[@]}" "$(realpath "${BASH_SOURCE[0]}")" --agreed "$@"
}

for argument in "$@"; do
  case $argument in
    --undo) undo=true ;;
    --agreed) agreed=true ;;
    # The window shows the changes, asks, and then runs this again.
    --describe) describe=true ;;
    --yes) yes=true ;;
    *) echo "Usage: bilateralo1-camera --setup [--undo]" >&2; exit 2 ;;
  esac
done
has modprobe || fail "There is no modprobe; install kmod."

removing=false
find_devices
if $undo; then plan_undo; else plan_setup; fi

if $agreed; then
  report
elif ((changes > 0)); then
  ! $describe || exit 0
  $yes || ask
  go_on_as_root
else
  echo "There is nothing to change."
  $undo || report
fi

# shellcheck shell=bash
# What the library and the plugin may export, on any platform.

# check_exports LIBRARY PLUGIN
# The caller defines `exports FILE`, which lists that file's symbols in order.
check_exports() {
  diff <(exports "$1") \
    <(grep -oP '^BO1_API.*\b\Kbo1_\w+(?= \()' src/bilateralo1.h | sort)
  diff <(exports "$2") <(printf 'gst_plugin_bilateralo1_%s\n' get_desc register)
}

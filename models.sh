# shellcheck shell=bash
# Gets the models once for all the builds of a checkout, with the tools for it.

# shellcheck source=packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

# fetch_models FOLDER
fetch_models() {
  local fetch

  fetch=$(dirname "${BASH_SOURCE[0]}")/src/models/fetch.py
  python3 "$fetch" "$1" --check || { need_npm && python3 "$fetch" "$1"; }
}

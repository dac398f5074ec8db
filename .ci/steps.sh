# What .ci/run and .ci/release share. Either ends at the first step that fails.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

step() {
  local start=$SECONDS
  echo "── $*"
  "$@" || {
    local status=$?
    echo "── failed with the status $status: $*" >&2
    return $status
  }
  echo "── $((SECONDS - start)) s, and $SECONDS s in all: $*"
}

install_from_debian() {
  local as_root=
  [ "$(id -u)" = 0 ] || as_root=sudo
  $as_root apt-get update -qq &&
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

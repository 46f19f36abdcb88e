# shellcheck shell=sh
# Shared by the scripts beside it, which source it. It changes to the top of the source tree.
cd "$(dirname "$0")/.." || exit 1

build_packages="gcc libc6-dev meson ninja-build pkg-config gettext libgtk-4-dev libadwaita-1-dev
  libjson-glib-dev libxlsxwriter-dev zlib1g-dev libarchive-dev libxml2-dev libuchardet-dev
  libgsf-1-dev"
# Icons, time zones, somewhere to keep settings, and letters for Thai and Chinese names.
run_packages="adwaita-icon-theme librsvg2-common tzdata dconf-gsettings-backend fonts-dejavu-core
  fonts-tlwg-loma-otf fonts-wqy-microhei"

# Installs those of the given Debian packages that are missing, and the ones above.
need_packages() {
  # shellcheck disable=SC2086
  set -- $build_packages $run_packages "$@"
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. Flowplan needs the likes of: $*" >&2
    return
  fi
  missing=
  for package; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing="$missing $package"
  done
  [ -n "$missing" ] || return 0
  as_root=
  if [ "$(id -u)" != 0 ]; then
    as_root=sudo
    if ! command -v sudo >/dev/null; then
      echo "Ask an administrator to run: apt-get install$missing" >&2
      exit 1
    fi
  fi
  echo "Installing$missing"
  $as_root apt-get update -qq
  # shellcheck disable=SC2086
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

# Sets up the build folder $1 with the options after it, unless it is there already.
configure() {
  if [ -f "$1/build.ninja" ]; then
    meson configure "$@" >/dev/null
  else
    meson setup "$@"
  fi
}

# Sourced by the other scripts: installs what is missing and finds QGIS's own Python.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# PyQGIS belongs to the system's Python, which need not be the first on PATH.
PYTHON=${KRIGSTRAIN_PYTHON:-/usr/bin/python3}
VENV=${KRIGSTRAIN_VENV:-$ROOT/.venv}
export QT_QPA_PLATFORM=offscreen

RUNTIME_PACKAGES=(qgis python3-qgis qgis-providers python3-gdal python3-numpy python3-scipy
  python3-shapely python3-matplotlib libopenblas0-pthread fonts-dejavu-core)
TEST_PACKAGES=(python3-pytest python3-pyproj python3-venv xvfb xauth git gdal-bin parallel)

# Installs those of the named Debian packages that are absent.
apt_install() {
  local missing=() package sudo=()
  for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}" >&2
  [ "$(id -u)" -eq 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq >&2
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# need "MODULES" PACKAGE...: apt installs the packages; elsewhere the modules must be there already.
need() {
  local modules=$1
  shift
  if command -v apt-get >/dev/null && [ -z "${KRIGSTRAIN_PYTHON:-}" ]; then
    apt_install "$@"
  fi
  if ! (cd / && "$PYTHON" -c "import $modules") 2>/dev/null; then
    echo "Install QGIS 3.22 or newer (https://qgis.org/download/) with these Python modules:" >&2
    echo "  $modules" >&2
    echo "Then set KRIGSTRAIN_PYTHON to QGIS's Python, and put qgis_process on PATH." >&2
    exit 1
  fi
}

need_runtime() {
  need "qgis.core, osgeo.gdal, numpy, scipy, shapely, matplotlib" "${RUNTIME_PACKAGES[@]}"
}

need_tests() {
  need_runtime
  need "pytest, pyproj" "${TEST_PACKAGES[@]}"
}

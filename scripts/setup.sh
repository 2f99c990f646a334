#!/bin/sh
# Makes .venv from the lock file, and installs the system libraries of Gmsh and VTK. Safe to run again.
# With the argument `tests`, it also installs the programs that the tests run.
set -eu
cd "$(dirname "$0")/.."
PYTHON=${PYTHON:-python3}

GMSH_PACKAGES="libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"
PICTURE_PACKAGES="libosmesa6"
# For the tests alone: another solver, a real window with a mouse and a keyboard, and a browser that prints.
TEST_PACKAGES="calculix-ccx xvfb xauth xdotool libgl1-mesa-dri libglx-mesa0 chromium poppler-utils fonts-dejavu-core"

# Installs those Debian packages that are missing. Without the right to do so, prints the command.
install_packages() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 0
    missing=""
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    install="apt-get install -y -qq --no-install-recommends$missing"
    [ "$(id -u)" = 0 ] && as_root="" || as_root="sudo -n"
    if $as_root true 2>/dev/null; then
        echo "Installing$missing" >&2
        $as_root apt-get update -qq >&2 || true
        $as_root env DEBIAN_FRONTEND=noninteractive $install >&2 && return 0
    fi
    printf 'System libraries are missing. Install them with:\n  sudo apt-get update && sudo %s\n' "$install" >&2
}

if ! "$PYTHON" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    echo "fescf needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.12" >&2
    exit 2
fi
install_packages $GMSH_PACKAGES $PICTURE_PACKAGES
[ "${1:-}" != tests ] || install_packages $TEST_PACKAGES

wanted="$(cat requirements.lock pyproject.toml | cksum) $PWD"
if [ "$(cat .venv/installed 2>/dev/null)" != "$wanted" ]; then
    echo "Installing the Python packages into .venv" >&2
    "$PYTHON" -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    "$PYTHON" -m venv .venv
    .venv/bin/python -m pip install --quiet --require-hashes -r requirements.lock
    .venv/bin/python -m pip install --quiet --no-deps --no-build-isolation --editable .
    if ! .venv/bin/python -c 'import gmsh'; then
        echo "Gmsh does not load. It needs what Debian calls: $GMSH_PACKAGES" >&2
        exit 2
    fi
    echo "$wanted" >.venv/installed
fi
# As pip does for an ordinary install. Where Python may not write bytecode, each start would compile it.
.venv/bin/python -m compileall -q fescf

#!/bin/sh
# The built wheel, and an install from the last commit, must each run the main job outside the checkout.
set -eu
cd "$(dirname "$0")/.."
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

.venv/bin/python -m hatchling build --target wheel --directory "$work/dist"
.venv/bin/python -m venv "$work/venv"
# The locked versions as constraints only: what gets installed is what the package itself declares.
sed -n 's/ *\\$//; /^[a-z]/p' requirements.lock >"$work/constraints.txt"
cd "$work"

for source in "$work"/dist/*.whl "git+file://$checkout"; do
    echo "Installing $source"
    venv/bin/pip install --quiet --no-compile --constraint constraints.txt "$source"
    venv/bin/fescf example job >/dev/null
    venv/bin/fescf assess job/geometry/four-stroke.toml job/loadcases/four-stroke.toml --no-cache --out job/out
    # A failed picture is only a warning, so look for one.
    ls job/out/result.json job/out/report.html job/out/*.vtu job/out/*.png >/dev/null
    venv/bin/pip uninstall --quiet --yes fescf
    rm -r job
done

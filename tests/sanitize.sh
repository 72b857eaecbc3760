#!/usr/bin/env bash
# Runs the unit tests and the tools under AddressSanitizer and UndefinedBehaviorSanitizer.
# Each source is compiled by itself here, so this also finds one that leans on another of its unity unit.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh build test
cmake -G Ninja -B build-sanitize -DMIXTURA_SANITIZE=ON -DMIXTURA_UNITY=OFF --log-level=WARNING
cmake --build build-sanitize --parallel "$(nproc)"

# The first runs every tool with every output on; the others reach the bridge's errors and the rarer outputs.
tools='platform/released_flags|tools/(assignment_export|corrected_run|eic_annotator)'
ctest --test-dir build-sanitize --parallel "$(nproc)" --output-on-failure --no-tests=error -R "^(unit/.*|$tools)$"

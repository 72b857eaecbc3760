#!/usr/bin/env bash
# Builds Mixtura and takes one GC or LC run from raw scans to an explorer page.
#
#   tools/quickstart.sh [RUN [positive|negative]]
#
# RUN is an mzXML or mzML file; without one, a run is simulated. The polarity is needed where the run has both or does
# not say. Each call writes a new folder in ./results.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
run=${1:-}
if [[ -n $run && ! -f $run ]]; then
  echo "Error: '$run' was not found. Usage: tools/quickstart.sh [RUN.mzXML [positive|negative]]" >&2
  exit 1
fi

build=${MIXTURA_BUILD:-$root/build}
if [[ -z ${MIXTURA_BUILD:-} ]]; then
  "$root/tools/setup.sh" build
  [[ -f $build/build.ninja ]] || cmake -G Ninja -S "$root" -B "$build" -DMIXTURA_TESTS=OFF --log-level=WARNING
  cmake --build "$build" --parallel "$(nproc)"
fi

name=$(basename -- "${run:-demo}" .gz)
name=${name%.*}
out=$PWD/results/$name
for ((n = 2; ; n++)); do
  [[ -e $out ]] || break
  out=$PWD/results/$name-$n
done
mkdir -p "$out"
flags=(-polarity "${2:-auto}" -sample_names "${name#-}")

step() {
  printf '\n== %s\n' "$1"
  "$build/bin/$1" "${@:2}" -threads "$(nproc)" -log "$out/log.txt"
}

if [[ -z $run ]]; then
  run=$out/demo.mzXML
  step MixtureSimulator -out "$run" -out_truth "$out/truth.tsv"
fi
step SpaceChargeRecalibrator -in "$(realpath -s -- "$run")" -out "$out/recalibrated.mzML" \
  -out_shifts "$out/shifts.tsv" "${flags[@]}"
step EICBuilder -in "$out/recalibrated.mzML" -out "$out/mass_list.tsv" -out_points "$out/eic_points.tsv" \
  -out_tic "$out/tic.tsv" -out_distances "$out/distances.tsv" "${flags[@]}"
step MassListCalibrator -in "$out/mass_list.tsv" -out "$out/calibrated.tsv" -out_residuals "$out/residuals.tsv"
step FormulaAssigner -in "$out/calibrated.tsv" -ions auto -elements auto -out "$out/assignments.tsv" \
  -out_unassigned "$out/unassigned.tsv" -out_summary "$out/classes.tsv"
step MixtureExplorer -title "Mixtura: $name" -out "$out/explorer.html" \
  -in "$out"/{assignments,eic_points,tic,shifts,distances,residuals}.tsv

printf '\nThe results are in %s\nThe formulas are in assignments.tsv. Open explorer.html in a browser.\n' "$out"

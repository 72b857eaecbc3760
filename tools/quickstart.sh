#!/usr/bin/env bash
# Builds Mixtura and takes runs or peak lists to formulas and an explorer page, by a call of MixtureWorkflow.
#
#   tools/quickstart.sh [FILE|FOLDER ...] [positive|negative] [FLAGS OF MixtureWorkflow]
#
# Without a file, a run is simulated. A folder stands for the data files in it, and its samples.csv, .tsv or .xlsx is the
# sample table. The polarity is needed where a file has both or does not say. Each call writes a new folder in ./results.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
files=()
flags=()
name=

add_folder() {
  local file count=${#files[@]}
  for file in "$1"/*; do
    [[ -f $file ]] || continue
    case $(basename -- "${file,,}" .gz) in
      samples.csv | samples.tsv | samples.xlsx) flags+=(-in_samples "$file") ;;
      readme*) echo "Left out $file" ;;
      *.mzml | *.mzxml | *.csv | *.tsv | *.txt | *.xlsx | *.ascii | *.pks | *.xml | *.featurexml | *.consensusxml | *.mztab)
        files+=("$file") ;;
      *) echo "Left out $file" ;;
    esac
  done
  if ((${#files[@]} == count)); then
    echo "Error: the folder '$1' holds no runs or peak lists. Convert vendor files to mzML, or export their peaks." >&2
    exit 1
  fi
}

while (($# > 0)); do
  if [[ -d $1 ]]; then
    name=${name:-$(basename -- "$(realpath -- "$1")")}
    add_folder "$(realpath -s -- "$1")"
  elif [[ -f $1 ]]; then
    stem=$(basename -- "$1" .gz)
    name=${name:-${stem%.*}}
    files+=("$(realpath -s -- "$1")")
  elif [[ $1 == positive || $1 == negative ]]; then
    flags+=(-polarity "$1")
  elif [[ $1 == -* ]]; then
    break
  else
    echo "Error: '$1' was not found. Usage: tools/quickstart.sh [FILE|FOLDER ...] [positive|negative] [FLAGS]" >&2
    exit 1
  fi
  shift
done

build=${MIXTURA_BUILD:-$root/build}
if [[ -z ${MIXTURA_BUILD:-} ]]; then
  "$root/tools/setup.sh" build
  [[ -f $build/build.ninja ]] || cmake -G Ninja -S "$root" -B "$build" -DMIXTURA_TESTS=OFF --log-level=WARNING
  cmake --build "$build" --parallel "$(nproc)"
fi

name=${name:-demo}
out=$PWD/results/$name
for ((n = 2; ; n++)); do
  [[ -e $out ]] || break
  out=$PWD/results/$name-$n
done
mkdir -p "$out"

if ((${#files[@]} == 0)); then
  files=("$out/demo.mzXML")
  "$build/bin/MixtureSimulator" -out "$out/demo.mzXML" -out_truth "$out/truth.tsv" -threads "$(nproc)"
fi
if [[ " $* " == *" -group "* || " $* " == *" -correlate "* ]]; then
  flags+=(-out_tests "$out/tests.tsv" -out_differences "$out/differences.tsv")
fi
"$build/bin/MixtureWorkflow" -in "${files[@]}" -title "Mixtura: $name" -threads "$(nproc)" -log "$out/log.txt" \
  -out "$out/assignments.tsv" -out_unassigned "$out/unassigned.tsv" -out_statistics "$out/statistics.tsv" \
  -out_quality "$out/quality.tsv" -out_methods "$out/methods.txt" -out_page "$out/explorer.html" "${flags[@]}" "$@"

printf '\nThe results are in %s\nThe formulas are in assignments.tsv. Open explorer.html in a browser.\n' "$out"

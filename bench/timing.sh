# shellcheck shell=bash
# How every benchmark times and compares. Source it; it leaves you in an empty directory.
#
#   OILS=PATH   the executable to measure (dist/oils-for-unix)
#   RUNS=N      runs of each side, of which the quickest counts (5)
#   ONLY=REGEX  the rows to measure (all)

bench=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
oils=$(realpath -m "${OILS:-$bench/../dist/oils-for-unix}")
[[ -x $oils ]] || {
  echo "$oils is missing; run: node build.mjs" >&2
  exit 2
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch"/{work,theirs,ours}
for name in bash sh; do ln -s /bin/bash "$scratch/theirs/$name"; done
for name in bash sh osh ysh; do ln -s "$oils" "$scratch/ours/$name"; done
osh=$scratch/ours/osh
cd "$scratch/work" || exit
export LC_ALL=C.UTF-8
ratios=()

is_wanted() { [[ $1 =~ ${ONLY:-.} ]]; }

# have NAME...: each is a program or a file. If not, this says so and fails.
have() {
  local name
  for name; do
    [[ -e $name ]] || type -P "$name" >/dev/null && continue
    echo "skipped: $name is not installed"
    return 1
  done
}

# with_shell theirs|ours COMMAND...: `bash`, `sh` and $SH lead to bash, or to our shell.
with_shell() {
  local folder=$scratch/$1
  shift
  PATH=$folder:$PATH SH=$folder/bash "$@"
}

# heading WHAT THEIRS OURS: starts a table.
heading() {
  printf '\n%-28s %11s %11s %8s\n' "$1" "$2" "$3" ratio
  ratios=()
}

# time_once OUTPUT COMMAND...: sets `took` to the wall time in microseconds. INPUT names the input.
time_once() {
  local output=$1 start=${EPOCHREALTIME/[.,]/}
  shift
  "$@" <"${INPUT:-/dev/null}" >"$output" || {
    echo "failed with status $?: $*" >&2
    exit 1
  }
  took=$((${EPOCHREALTIME/[.,]/} - start))
}

# time_both NAME COMMAND... versus COMMAND...: prints a row with both times and their ratio. The
# commands take turns, so that a change in the machine's load falls on both.
time_both() {
  local name=$1 first=() run took theirs=0 ours=0
  shift
  while [[ $1 != versus ]]; do
    first+=("$1")
    shift
  done
  shift
  for ((run = 0; run < ${RUNS:-5}; run++)); do
    time_once "$scratch/their-output" "${first[@]}"
    theirs=$((theirs == 0 || took < theirs ? took : theirs))
    time_once "$scratch/our-output" "$@"
    ours=$((ours == 0 || took < ours ? took : ours))
  done
  ratios+=("$(awk "BEGIN { print $theirs / $ours }")")
  printf '%-28.28s %8d ms %8d ms %7.2fx\n' "$name" $((theirs / 1000)) $((ours / 1000)) "${ratios[-1]}"
}

# compare NAME COMMAND... versus COMMAND...: the same, for commands that must print the same.
compare() {
  is_wanted "$1" || return 0
  time_both "$@"
  cmp "$scratch"/{their,our}-output
}

# compare_shells NAME COMMAND...: runs one command with bash, and with our shell in its place.
compare_shells() { compare "$1" with_shell theirs "${@:2}" versus with_shell ours "${@:2}"; }

# Ends a table.
summarise() {
  ((${#ratios[@]} > 0)) || return 0
  printf '%s\n' "${ratios[@]}" | awk '
    { sum += log($1); if (NR == 1 || $1 < least) least = $1; if ($1 > most) most = $1 }
    END { printf "geometric mean %.2fx; from %.2fx to %.2fx\n", exp(sum / NR), least, most }'
}

# peak_memory COMMAND...: prints the resident size of the largest process. It needs GNU time.
peak_memory() {
  have /usr/bin/time || return 0
  /usr/bin/time -o "$scratch/memory" -f %M "$@" <"${INPUT:-/dev/null}" >/dev/null
  awk '{ printf "%.1f MB\n", $1 / 1024 }' "$scratch/memory"
}

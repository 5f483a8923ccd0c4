# shellcheck shell=bash
# What the benchmarks share. Source it; it leaves you in an empty directory.

bench=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit

oils=$bench/../dist/oils-for-unix
osh=$scratch/osh
ln -s "$oils" "$osh"

# Prints the wall time of one run in microseconds, and leaves its output in the file `output`.
time_once() {
  local start=${EPOCHREALTIME/[.,]/}
  "$@" >output || return
  echo $((${EPOCHREALTIME/[.,]/} - start))
}

# Prints the least time of RUNS runs.
best_time() {
  local best=0 run took
  for ((run = 0; run < ${RUNS:-3}; run++)); do
    took=$(time_once "$@") || return
    best=$((best == 0 || took < best ? took : best))
  done
  echo "$best"
}

# Prints a name, two times, and the first divided by the second.
report() {
  printf '%-24s %8d ms %8d ms %5d.%02dx\n' "$1" $(($2 / 1000)) $(($3 / 1000)) \
    $(($2 / $3)) $(($2 * 100 / $3 % 100))
}

# Runs a command once, and prints its CPU time and the memory of its largest process.
report_use() {
  command time -f "${1##*/}: %U s user, %S s system, %M KB" "$@" 2>&1 >/dev/null
}

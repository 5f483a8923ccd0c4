# Reads from a pipe, and logs through small functions.
level=2
log() {
  [ "$1" -le "$level" ] || return 0
  shift
  printf '%s: %s\n' "${0##*/}" "$*" >&2
}
contains() {
  case $1 in *"$2"*) return 0 ;; esac
  return 1
}
seq 10000 | {
  kept=0
  while read -r number; do
    log 3 reading "$number"
    if contains "$number" 7 && test ! -e "no-such-$number"; then
      kept=$((kept + 1))
      log 2 kept "$number"
    fi
  done
  echo $kept
} 2>/dev/null

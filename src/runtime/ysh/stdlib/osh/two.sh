# The two functions that every script wants. Also runs in bash.

log() {
  ### Write a message to stderr.
  printf '%s\n' "$*" >&2
}

die() {
  ### Write a message after the script's name, and exit with status 1.
  log "$0: fatal: $*"
  exit 1
}

# Makes a script's functions its subcommands. End the script with:  task-five "$@"

source "${LIB_OSH:-///osh}/byo-server.sh"

_task-five-usage() {
  local name
  echo "Usage: $0 TASK ARG..."
  echo
  echo 'Tasks:'
  compgen -A function | while read -r name; do
    case "$name" in
      _* | byo-* | nq-* | task-five | log | die) ;;
      *) echo "  $name" ;;
    esac
  done
}

task-five() {
  ### Run the function that the first argument names, or list them all.
  byo-maybe-run
  case "${1:-}" in
    '' | -h | --help)
      _task-five-usage
      exit 0
      ;;
  esac
  case "$(type -t -- "$1" || true)" in
    function | proc) "$@" ;;
    *) die "there is no task '$1'; --help lists them" ;;
  esac
}

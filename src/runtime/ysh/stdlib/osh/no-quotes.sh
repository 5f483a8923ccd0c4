# Tests of commands that need no code in strings. Results go to the variables that you name:
#
#   nq-capture status stdout echo hi
#   nq-assert hi = "$stdout"

source "${LIB_OSH:-///osh}/two.sh"

nq-assert() {
  ### Die unless the arguments of `test` hold.
  test "$@" || die "line ${BASH_LINENO[0]}: nq-assert ${*@Q} failed"
}

# Runs "$@" in a subshell under errexit, which a condition such as `||` would suspend.
# The first argument says which stream to keep: 1 or 2 goes to a file, and 0 neither.
_nq-execute() {
  local _nq_stream=$1 _nq_file=$2 _nq_flags=$-
  shift 2
  set +o errexit
  (
    set -o errexit
    case "$_nq_stream" in
      1) exec >"$_nq_file" ;;
      2) exec 2>"$_nq_file" ;;
    esac
    "$@"
  )
  _nq_status=$?
  case "$_nq_flags" in *e*) set -o errexit ;; esac
}

_nq-redirect() {
  local _nq_status _nq_path
  _nq_path=$(mktemp)
  _nq-execute "$1" "$_nq_path" "${@:4}"
  printf -v "$2" %s "$_nq_status"
  printf -v "$3" %s "$_nq_path"
}

_nq-capture() {
  local _nq_output
  _nq-redirect "$1" "$2" _nq_output "${@:4}"
  printf -v "$3" %s "$(<"$_nq_output")"
  rm -f -- "$_nq_output"
}

nq-run() {
  ### nq-run STATUS_VAR COMMAND...
  local _nq_status
  _nq-execute 0 '' "${@:2}"
  printf -v "$1" %s "$_nq_status"
}

nq-capture() {
  ### nq-capture STATUS_VAR STDOUT_VAR COMMAND...
  _nq-capture 1 "$@"
}

nq-capture-2() {
  ### nq-capture-2 STATUS_VAR STDERR_VAR COMMAND...
  _nq-capture 2 "$@"
}

nq-redir() {
  ### nq-redir STATUS_VAR FILE_VAR COMMAND...; the file holds its stdout.
  _nq-redirect 1 "$@"
}

nq-redir-2() {
  ### nq-redir-2 STATUS_VAR FILE_VAR COMMAND...; the file holds its stderr.
  _nq-redirect 2 "$@"
}

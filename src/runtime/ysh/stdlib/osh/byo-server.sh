# Lets a test runner find and run a script's functions named test-*, through two variables:
#
#   BYO_COMMAND=detect                  list the commands, and exit with status 66
#   BYO_COMMAND=list-tests              print the name of each test
#   BYO_COMMAND=run-test BYO_ARG=NAME   run one of them

source "${LIB_OSH:-///osh}/two.sh"

_byo-variable() {
  printenv "$1" || true
}

byo-maybe-run() {
  ### If BYO_COMMAND is set, obey it and exit.
  local command name
  command=$(_byo-variable BYO_COMMAND)
  case "$command" in
    '') return 0 ;;
    detect)
      printf '%s\n' list-tests run-test
      exit 66
      ;;
    list-tests) compgen -A function test- || true ;;
    run-test)
      name=$(_byo-variable BYO_ARG)
      test -n "$name" || die 'BYO_ARG must name the test to run'
      "$name"
      ;;
    *) die "BYO_COMMAND cannot be '$command'" ;;
  esac
  exit
}

byo-must-run() {
  ### Like byo-maybe-run, for a script that has no other use.
  byo-maybe-run
  die 'BYO_COMMAND is not set'
}

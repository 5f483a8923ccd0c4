# shellcheck shell=bash
# lint: disable-file=unreachable-code
# The child's side of each kind of fork. Each paragraph is a script, which ends in its first child.
(
  echo 'in the child' >/dev/null
  exit 0
) &

job() { local word=$1 && echo "$word" >>data; }
trap ': >data' EXIT
job one &

(
  trap '' USR1
  cd . && umask 022 && cat /dev/null && exit 0
)

: "$(
  exec 5>&1 >/dev/null
  trap : EXIT
  cat /dev/null | cat
)"

{ cat /dev/null && echo more; } >/dev/null | cat # lint: disable=competing-redirects

cat < <(cat /dev/null && echo more >/dev/null)

set -eET
trap ': "$LINENO"' DEBUG ERR
trap : INT TERM
: "$(echo traced 2>&1 >/dev/null)"

exec 3>&1
: "$(
  exec 5>/dev/null
  (cat -- /dev/null 5>&- && echo $? >&5) 3>&- | if test 1 -eq 1; then eval 'env true'; fi >&3 5>&-
)"

LC_ALL=C exec env true

mkdir -p "$(dirname ./a)" && echo 1 >data && env true

: "$(hash -r >/dev/null && exec env)"

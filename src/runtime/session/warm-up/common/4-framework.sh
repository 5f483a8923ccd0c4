# shellcheck shell=bash
# lint: disable-file=unquoted-expansion,unused-variable,undefined-variable,single-quoted-expansion
# The style of test runners and installers: strict options, traps, call stacks and logs.
set -eEuo pipefail
set -T
shopt -s inherit_errexit
export RUN_FOLDER="${RUN_FOLDER:-$PWD}" RUN_PID=$$
declare -a stack=() tests=() tags
declare -gi passed=0
declare -rx LEVEL=1
readonly -a colours=($'\e[31m' '\033[0m')

log() { printf '%b[%s]%b %s\n' "${colours[0]}" "${FUNCNAME[1]:-main}" "${colours[1]}" "$*" >&3; }
export -f log
with_level() { local -x LEVEL_NAME=$1 && WIDTH=80 env >/dev/null; }
with_level top
inner() { local -x INNER=1 && with_level "$INNER"; }
LEVEL_NAME=outer inner

note_stack() {
  local i file
  stack=()
  for ((i = 1; i != ${#FUNCNAME[@]}; ++i)); do
    file="${BASH_SOURCE[$i]:-$0}"
    stack+=("${BASH_LINENO[$((i - 1))]} ${FUNCNAME[$i]} ${file//\\//}")
    case "${FUNCNAME[$i]}" in test_* | setup) break ;; esac
  done
}
on_command() { [[ $1 != */lib/* && -z ${quiet-} ]] && note_stack || last_line=(${BASH_LINENO[@]+"${BASH_LINENO[@]}"}); }
on_error() { failure="$? $BASH_COMMAND $(caller 0)"; }

run() {
  local flags="$-" old_ifs="$IFS"
  set +eET
  status=0
  output="$("$@" 2>&1)" || status=$?
  IFS=$'\n' read -d '' -r -a lines <<<"$output"
  IFS="$old_ifs"
  set "-${flags//[!eET]/}"
}

encode() {
  local name="$1" result=test_ char i
  if [[ ! $name =~ [^[:alnum:]\ _-] ]]; then
    result+="${name// /_}"
  else
    for ((i = 0; i < ${#name}; i++)); do
      char="${name:$i:1}"
      if [[ $char =~ [[:alnum:]] ]]; then result+="$char"; else printf -v char -- '-%02x' \'"$char"; fi
    done
  fi
  printf -v "$2" '%s' "$result"
}

test_echo() { run echo 'a b' && [ "$status" -eq 0 ] && [ "${lines[0]}" = 'a b' ]; }
test_program() { run cat /no/such/file && ((status != 0)) && [[ $output == *file* ]]; }
test_failure() { ! false && return 3; }

exec 3>&1 4<>run.log
exec {spare}>&2
mapfile -t names < <(declare -F | while read -r _ _ name; do echo "$name"; done)
for name in "${names[@]}"; do [[ $name == test_* ]] && tests+=("$name"); done
trap 'on_command "${BASH_SOURCE-}"' DEBUG
trap on_error ERR
trap 'log interrupted' INT TERM
for name in "${tests[@]}"; do
  encode "${name#test_}?" encoded
  encode "plain name" "encoded"
  if "$name" >>run.log 2>&1; then ((++passed)); else log "not ok ${#stack[@]} ${name^}"; fi
  ("$name") 4>&- || :
done
set +e
false
set -e
trap - DEBUG ERR
[[ -n $(trap -p INT) ]]

pattern='^([[:blank:]]*)(not )?ok ([0-9]+)( # (.*))?$'
while IFS= read -r line || [[ -n $line ]]; do
  line="${line//$'\r'/}"
  line="${line#"${line%%[![:space:]]*}"}"
  if [[ $line =~ $pattern ]]; then tags+=("${BASH_REMATCH[@]:2:2}"); fi
  case "$line" in 'ok '* | 1..[0-9]*) printf '%*s%s\n' 4 '' "${line:3}" ;; esac
done < <(printf '%s\n' 1..2 'ok 1 # skip' '  not ok 2' | cat)
while read -r -d '' -u 5 item; do :; done 5< <(printf '%s\0' "${tests[@]}")
read -r -n 2 -t 1 item <run.log || true
joined=$(
  IFS=,
  echo "${tests[*]}"
)
{ log "$joined" && cat run.log; } | { cat >/dev/null; } || log "${PIPESTATUS[@]}"
log done > >(cat) &
wait "$!"
kill -0 $$ && jobs -p
exec {spare}>&-
(
  set -x
  : "$joined" "${tags[@]}"
) 2>/dev/null
finish() {
  local -r code=$?
  trap - EXIT
  rm -f run.log
  exit "$code"
}
trap finish EXIT
exit 0

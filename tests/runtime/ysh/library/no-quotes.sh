# shellcheck shell=bash
source "$LIB_OSH/bash-strict.sh"
source "$LIB_OSH/no-quotes.sh"

fail-midway() {
  echo before
  false
  echo after
}

test-a-command-stops-at-its-first-failure() {
  local status='' text=''
  nq-capture status text fail-midway
  nq-assert "$status $text" = '1 before'
}

test-output-goes-to-a-file() {
  local status='' file=''
  nq-redir-2 status file log note
  nq-assert "$status $(cat "$file")" = '0 note'
  rm "$file"
}

test-a-false-assertion-dies() {
  local status='' text=''
  nq-capture-2 status text nq-assert a = b
  nq-assert "$status" = 1
  nq-assert "${text##*: }" = "nq-assert 'a' '=' 'b' failed"
}

# shellcheck shell=bash
# The child's side of a subshell that has to fork.
(
  trap '' USR1
  cd . && umask 022 && cat /dev/null && exit 0
)

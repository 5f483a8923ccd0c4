# shellcheck shell=bash
# The child's side of a background job.
(
  echo 'in the child' >/dev/null
  exit 0
) &

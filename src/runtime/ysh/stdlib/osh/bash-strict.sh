# Turns on the checks that bash has, and in OSH its own as well.

set -o errexit -o nounset -o pipefail
shopt -s inherit_errexit
shopt -s strict:all 2>/dev/null || true

# shellcheck shell=bash
# lint: disable-file=unquoted-expansion,unused-variable,backticks
# Redirects, subshells, pipelines and programs, in a scratch directory.
exec 5>log 6>&1
last() { echo "${1##*/}"; }

for n in 1 2; do
  printf '%s\n' "a:$n" 'b c:d' >data
  echo "line $n" >>data
  { echo "$LINENO: checking" >&5; } 2>/dev/null
  name=$(last /a/b) text=$(echo "x$n") all=$(<data)
  (cd / && umask 022 && name= && exit 3) || status=$?
  while IFS=: read -r key value; do name+=$key$value; done <data
  for file in *; do [ -s "$file" ] && test -r "$file"; done
  echo "name=$n" >settings
  . ./settings
done
for program in cat env; do
  found=$(command -v $program 2>/dev/null) || :
  (eval "$program </dev/null") >/dev/null 2>&5
  case $found in /*) test -x "$found" && test ! -d "$found" ;; esac
  if test "x$found" = x; then :; elif test -f "$found"; then text=$(echo "$found" | cat); fi
done
set x "$LINENO" $SECONDS
shift
set >/dev/null
cat >copy <<END
$name
END
LC_ALL=C cat data &>/dev/null
text=$(cat copy) text=$(echo "$text" | cat 2>&1)
echo "$text" | while read -r line; do : "$line"; done
cat data >/dev/null &
(exit 0) &
wait $!
wait
exec 5>&- 6>&-
watched() { :; }
set -T && trap : DEBUG RETURN && watched
trap - DEBUG RETURN && set +T
trap 'status=$?' EXIT

# What a short script does.
set -u
readonly prefix=/usr/local
declare -A seen=([one]=1)
count=0 names=(a "b c" 'd')
usage() {
  read -r line <<END
usage: $0 [-v] $prefix
END
}
visit() {
  local name=$1 base
  shift
  base=${name##*/}
  case $base in
    -* | '') return 1 ;;
    *.c) base="${base%.c}.o" ;;
    *) : "${other:-none}" ;;
  esac
  if [ -n "$base" ] && test "x$base" != xno; then
    count=$((count + 1))
  elif [[ $base == a* || ! -d $prefix ]]; then
    false
  else
    usage >&2
  fi
}
for name in "${names[@]}" src/main.c; do
  visit "$name" extra || continue
  seen[$name]=$count
done
while ((count > 2)); do count=$((count - 1)); done
text=$(printf '%s %d\n' "${#names[@]}" $count)
export RESULT="$text"
eval "copy=\$text"
usage
echo "$copy" $text 2>&1 # lint: disable=unquoted-expansion
unset copy              # the end

# shellcheck shell=bash
# Loops that run long enough for the engine to optimise the interpreter under them.
declare -A tally
rows=() sum=0

pick() {
  local -n into=$1
  local text=$2 part
  part=${text#*=}
  into=${part%%,*}
  [ -n "$into" ] || return 1
}

depth() {
  local n=$1 below
  if [ "$n" -le 0 ]; then
    found=0
    return
  fi
  depth $((n - 1))
  below=$found
  found=$((below + n % 3))
}

kind() {
  for item; do
    case $item in
      -[a-z] | --*) sum=$((sum + 1)) ;;
      *.[ch] | *[!0-9]x*) sum=$((sum + 2)) ;;
      *) ((sum++)) ;;
    esac
  done
}

for ((i = 0; i < 150; i++)); do
  rows+=("id=$i,name=Row number $((i * 7 % 31)),path=/srv/d$((i % 5))/f$i.c")
done

for row in "${rows[@]}"; do
  pick id "$row"
  path=${row##*=} name=${row:3:12}
  kind -v "$path" "$id" "${name// /_}"
  depth 4
  tally[${path%/*}]=$((${tally[${path%/*}]:-0} + ${#row}))
  rows[id]=${row^^}
  [[ $row =~ ^id=([0-9]+),name=([^,]+), ]] && ((sum += BASH_REMATCH[1]))
  [[ $row =~ (Row|number)+.*c$ && ${name,,} != *zz* ]] || false
  eval "last_$((id % 3))=\$path"
  pointer=last_$((id % 3))
  printf -v padded '%-8s|%04d|%x' "${!pointer}" "$id" $sum
  big=$(((sum * 6364136223846793005 + 1) >> 33 & 0xffff))
  words=($name $big)
  set -- "${words[@]}"
  while [ $# -gt 0 ]; do shift; done
  echo "$padded" $big
  printf '%s %5d\n' "$(echo "$name")" "$id"
done >/dev/null

printf -v table '%s\n' "${rows[@]}"
while IFS=, read -r first second rest; do
  read -r -a words <<<"$second"
  test "$first" != "$rest" && sum=$((sum + ${#words[@]}))
  j=0
  until ((j >= 4)); do letter=${first:j:1} j=$((j + 1)); done
done <<<"$table"
for key in "${!tally[@]}"; do unset "tally[$key]"; done

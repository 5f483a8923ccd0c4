# shellcheck shell=bash
# lint: disable-file=unquoted-expansion,unused-variable,unquoted-pattern
# Every kind of word, assignment and test, on values of each type.
declare -A ages=([ann]=31 ['bo b']=27)
declare -i total=0
declare -r limit=12
list=(one 'two words' 3 "$HOME") sparse=([2]=b [90000]=z) text='Grüße, wide world' empty=

function describe {
  local kind=${1:-none} rest=${2-} count=$#
  local -a copy=("$@")
  local -i width=${#kind}
  case "$kind" in
    '' | none) return 1 ;;
    [0-9] | [0-9][0-9]*) kind=number ;;
    ?*.?* | */*) kind=path ;&
    \#* | "$rest"*) : "$@" ;;&
    *) kind=${kind:+other} ;;
  esac
  reply="$kind:$count:$width:${copy[*]}:$*:${*:2}"
}

for ((n = 0, m = 100; n < limit; n++, m -= 3)); do
  path=/usr/share/doc-$n/read\ me.tar.gz
  name=${path##*/} folder=${path%/*} stem=${path%%.*} tail=${path#/*/}
  name=${name%.[a-z]z} tail=${tail#"$folder"} tail=${tail%\?*} stem=${stem##*[/-]}
  changed=${path//\//_}${path/doc/man}${path//[aeiou]/}${path/#\/usr/~}${path/%gz/xz}
  changed+=${text^^}${text,,}${name^}${text:n:2}${text: -3}${path:n:1}${path:4}
  changed="${changed//"$stem"/-} ${#text} ${#list[@]} ${#ages[*]} ${list[@]:1:2} ${list[-1]}"
  : "${unset-a}" "${empty:-b}" "${fresh:=c}" ${empty:+d} ${text+"$text"} $'\t\n' ~/bin x{a,b}{1..2}
  : "${!ages[@]}" "${!sparse[@]}" "${list[@]/o/0}" ${list[*]} "${text@Q}" "${ages[ann]}" $? $$ "$-"
  list+=("$n" item$m) list[n]=$n ages[key$n]=$m sparse[n * 50000]=x
  ages["bo b"]+=0 total+=n
  [[ -v ages[ann] && ${ages[nobody]+set} != set ]] && unset 'list[1]' fresh
  unset "sparse[$n]" sparse[n] ages["no $name"] ${empty:-fresh} "$empty"fresh
  eval copy=(a "$n" $m'b' c$n) && changed=${path//[ .]/\\&}${path//\//\\\\}
  IFS= read -r first second <<<"$path" && IFS=:/ read -r first second <<<"$path"
  (unset IFS && read -r first second <<<"$path") && (unset "$name" "${stem}x" 2>/dev/null || :)
  changed=${path//doc/<&>}${path//doc/$name\\n} && : $((${#path} - "$n" + "(m + $n) * 2"))
  ((total += n * m - (n << 2 | 1) / 3 % 7, list[n]++, total > 0 ? ++total : total--))
  wide=$((n ** 2 + 0x7f + 010 + 2#11 + (n ^ m & ~n) + !n + -m + ${list[n]} + $m * 4294967296))
  wide=$(((wide * 1664525 + 1013904223) % 4294967296 >> 8))
  let 'm = m + 0' n+=0
  for item in "" "$n" $name a/b '#x' word; do describe "$item" $n || continue; done

  if [ "$n" -ge 3 -a "$name" != x ] || [ ! -f "$path" ]; then
    test -z "$empty" -o -d /
  elif [[ $n -lt 2 && ($name < $stem || -e $path) ]]; then
    [ x"$name" = x ] || [ "$name" ]
  fi
  [[ $name == *.@(gz|xz) || $name == "$stem" || $name = r* || -z $name || $n -eq 3 ]]
  [[ $path =~ ^/([a-z]+)/([^/]*)/.*-([0-9]{1,3})(/.+)?$ ]] && found=${BASH_REMATCH[3]}
  pattern='(share|doc)+.([[:alpha:]]*)'
  [[ $path =~ $pattern || $text =~ "wide "[a-z]+ ]]

  printf -v line '%s|%-10s|%5d|%03d|%x|%c|%q|%b|%.2f|%.3s\n' a "$name" $m $n $wide z "$text" '\t' 1.5 "$path"
  printf '%s\n' "${list[@]}"
  echo -e "a\tb" "$line"
  echo -n $text
  IFS=/ read -r _ top rest <<<"$path"
  IFS=' ,' read -ra parts <<<"$text"
  read word rest <<-END
		$name \$x "${parts[0]}" $((n + 1))
END
  mapfile -t rows <<'END'
first
second
END
  saved=$IFS IFS=/
  set -f -- $path
  IFS=$saved
  set +f
  shift 2
  OPTIND=1
  while getopts :ab: flag -aa -b "$n" -z -b1 rest; do : "$flag" "${OPTARG-}"; done
  eval "value_$n=\"\$name\"; pointer=value_$n"
  export "COPY=${!pointer}" OTHER=1
  command -v describe && declare -p total || ! type describe | :
  note="$name ($(echo "in $n")) $(echo b) $((n))s 'q' \" ${empty:-"none"}." && { :; } && ((n)) || :
  : "$((wide << 24))" "$((-n))" "${wide}$((n * 100000))" "$((n * 4294967296))"
  until ! false; do break; done
done >/dev/null

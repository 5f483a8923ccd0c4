# shellcheck shell=bash
# lint: disable-file=misjoined-tests,malformed-loop,constant-case,joined-list,unquoted-expansion,unused-variable,undefined-variable,array-as-string
# Each kind of command in each place, for the parser alone.
never_called() {
  [ -d "$1" ] && ! grep -q "^a=$2\$" "$1/b" 2>/dev/null || { echo "no ${1##*/} ($(date +%s))" >&2; }
  sort -u "$list" | uniq -c | while read -r count item; do echo "$count"; done >"$out" || return 1
  ! test -f a | cat && [[ -n $b ]] || ((c++)) && (cd "$d" && make -j"$e") || case $f in *) ;; esac
  { a; } | (b) | if c; then d; fi |& for e in f; do g; done
  (
    a
    b
  ) &
  { a; } &
  a | b &
  a && b &
  while a; do b; done &
  if a; then b; elif ! c; then d; else e; fi 2>&1 <"$in"
  if (a) || { b; }; then [[ $c ]]; fi
  if [[ $a == "$b"* ]] || ! { c; } >/dev/null; then ((d)); fi
  while ((a)) && b | c; do case $d in e) f ;; esac; done
  for a in "$b"/*.c d-$e.h $(f) $(g) 'h'; do for ((; ; )); do break 2; done; done
  case ${a-}:$b in
    *.c | *.h) c=$((c + 2 * d)) e="$f" ;;
    "$g"*) if h; then i; fi ;;
    '') ;;
    *) a | b || c ;;
  esac
  inner() (a)
  other() { b; } >&2
  while read -r a b; do export "$a=$b"; done <<END
prefix $a ${b:-c} `d` $(e) \$f "g" 'h'
END
  cat <<\END | sed 's/a/b/' >>c
$text
END
  a=b c="$d" e=${f#g} h=$(i) j=$(k) l='m' n=\o p=(q) r
  sed -e "s/$a/${b//\//_}/" \
    -e 's/c/d/' "\"$e\" \$f $(g) $((h)) $1 $@ ${#i} ${j[k]}l" <(m) 3<&0 4>&- \; ${n:+"-o $p"}
  [[ ! -v a[b] && ( $c =~ ^(d|e)$ || $f != *.@(g|h) ) ]] && local -a i=("${j[@]:1}" $'\n' [2]=k) l=${m//n/o}
  function named { a+=(b) c[d]=$((e + 1)); }
  time a
}

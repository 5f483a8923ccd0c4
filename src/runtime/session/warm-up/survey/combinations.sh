# shellcheck shell=bash
# lint: disable-file=array-as-string,unused-variable,single-quoted-expansion
# Each kind of word and of command in each place where one can stand.
shopt -s extglob
v=1 list=(1 2) none=() pointer=v
declare -A map=([1]=1)
words=(1 '$v' '"$v"' "'1'" '\1' '$((v))' '$(echo 1)' '${v:-1}' '${v#x}' '"${list[0]}$v"' '$LINENO'
  '"${map[1]}"' '${v/?/1}' '"${v:0:1}"' '${#list[@]}' '$#' '12345678901' '""' "\$'1'" '`echo 1`'
  '${list[v]}' '"${*:1:1}"1' '${!pointer}' '"${#v}"' '"$(echo 1)"' '"$(echo 1)${v:+1}"' '"$((v))1"' '"1 $v"' '1"${none[*]}"' '${v^}' '$?')
word_places=(': @ @@ @{a,b}' 'x=@ y=(@ [3]=@) y[1]=@' 'x=@ true' 'local x=@; unset -v x'
  'case @ in @ | *@*) ;; esac' 'for x in @; do :; done' 'read -r x <<<@' ': ${u-@} ${v%@} ${v//@/@}'
  '[[ @ == @* && -n @ || ! @ -lt @ && (@ =~ @) ]]' '[ @ -ne @ ] || [ @ != @ -o @ -gt @ ]'
  'printf -v x %s%d @ @' 'echo @' 'never_called() { @ @; }' 'test @ = @' 'export x=@; set -- @'
  ': "${map[1@]}" "${v:+@}" ${v/#@} "${v##*@}"' 'y+=(@) x+=@ map[@]=@' ': >&@ 2>./@' 'local -a y=(@ @)'
  '[[ @ && ! (-d @ || @ -ge 1) ]]' 'x=@ f2 @' '[[ a =~ "."@ ]]' 'unset -v x@' 'compgen -W @ -- @' 'eval : @')
f2() { return; }
for word in "${words[@]}"; do
  for place in "${word_places[@]}"; do
    eval "f() { ${place//@/$word}; }"
    f >/dev/null
  done
done

for word in 1 '$v' '"$v"' '${v:-1}' '"${#v}"' '$(echo 1)' '"$((v))"' '""1' '`echo 1`' '${list[v]}' '$#' '${#list[@]}' '$((v))'; do
  for place in '((x = @ + 1, x <= @, x == @, x >= @))' '[[ -v list[@] ]]' ': "${list[@]-}" ${v[@]} ${v:@:@} "${list[v*@]}" $((@ + list[@]))'; do
    eval "${place//@/$word}"
  done
done

# Each operator on each kind of value.
values=(absent empty v text wide number list none sparse 'list[@]' 'none[@]' 'sparse[*]' 'map[@]' 'map[1]'
  'list[-1]' 'list[9]' 1 9 @ '*' '!pointer' '!many' PWD 'FUNCNAME[@]' reference)
operators=('' -a :-a '+"$v" b' ':+$v' '#?' '##*/' '%[a-z]*' '%%+([a-z])' '#"$v"' /a/b '//[^a]/$v' '/#/a' '/%?/&' '/a/\\$v"&"'
  '//@(a|b)*(c)' '//"$text"' :1 :0:1 ': -1' ':v:$v' ^^ , @Q @a)
empty= text=' a/b c.d ' wide=é$text number=$((6 * 7)) sparse=([3]=a [70000]=b) many='list[@]'
declare -n reference=text
for value in "${values[@]}"; do
  code=
  for operator in "${operators[@]}"; do code+=": \${$value$operator} \"\${$value$operator}\"; x=\${$value$operator};"; done
  eval "f() { $code }"
  f a 'b c'
done

patterns=('' a '*' '?' 'a*' '*a' '*a*' 'a*b?c' '[a-c]' '[!a]*' '*[[:space:]]' '\**' '*.@(a|b)' '!(a*)' '+([0-9])'
  '?(-)*([a-z]|_)' '*!(a)b' 'é*' '[é]' '*/*/*' '[]' 'a+' '**' '?*[a]*' '@(a)*')
for pattern in "${patterns[@]}"; do
  for subject in '' a "$text" "$wide" "$number"; do
    [[ $subject == $pattern ]]
    : "${subject#$pattern}" "${subject##$pattern}" "${subject%$pattern}" "${subject%%$pattern}" "${subject//$pattern/-}"
    : "${subject/$pattern/-}" "${subject/#$pattern}" "${subject/%$pattern}"
    case $subject in $pattern | a) ;; esac
  done
  : $pattern ./$pattern/ "$PWD"/$pattern
done
printf -v long 'a b/%.0s' {1..150}
for pattern in a '^a' 'd $' '^$' '[0-9]+' '^(a|b)*$' '([^/]*)/(.*)' 'a{1,2}\.?' '\bc\w' '(a)|(b)' '[[:alpha:]_][[:alnum:]_]*' '(|a)+' \
  '^-(-[a-z]+|[^-])(=(.*))?$' '((a|b)c?)* '; do
  for subject in '' a "$text" "$wide" "$number" "$long"; do [[ $subject =~ $pattern ]] && : "${BASH_REMATCH[@]}"; done
done

# Builtins, with no operands, with some, and with wrong ones.
uses=(: echo 'echo -n' 'echo -e' printf 'printf %s' 'printf %d\\n' 'printf -v x %5s%q' test 'test -n' 'test ! -e' 'test 1 -lt'
  local 'local -r' 'local -i' 'declare -a' 'declare -A' 'declare -p' 'declare -f' 'declare -g' 'typeset -x' export 'export -n'
  unset 'unset -v' 'unset -f' 'set --' read 'read -r' 'read -ra' 'read -rn1' 'read -d :' mapfile 'mapfile -t' type 'type -t'
  command 'command -v' builtin eval let 'getopts a:' 'shopt -q' hash alias unalias 'trap -p' . wait 'compgen -W')
for use in "${uses[@]}"; do
  for operands in '' q1 '"$v" $number' 'q2=$v q3' '"${none[@]}"' '"$text"'; do
    eval "f() { $use $operands; }"
    f a b <<<"$text" &>/dev/null
  done
done
for operator in -{a,b,c,d,e,f,g,h,k,p,r,s,t,u,v,w,x,z,n,o,G,L,O,S} {1,v}' '{-nt,-ot,-ef,-eq,-ne,-le,-gt,=,!=}; do
  for subject in . 1 '$v'; do eval "[ $operator $subject ]; [[ $operator $subject ]]" 2>/dev/null; done
done

for left in '$v' '-n a' 'a < b' '! a' '(a)' 'a && b' 'a || b'; do
  for place in '! @' '(@)' '@ && @' '(@) || ! (@)' '@ && (@ || a =~ b)'; do eval "[[ ${place//@/"$left"} ]]"; done
done
: x{a,{b,c}d,}{1..3} {a..c}"$v"{,} {,x} {} {a} "{"{1..9..4}$v ${text:v+1:${#v}} ${text:(1):"1"} ${text::v}
for array in none list sparse FUNCNAME BASH_LINENO PIPESTATUS; do
  eval "y=(\"\${$array[@]}\") y=(\"\${y[@]:1}\") y+=(\${$array[*]}) y[9]=1; unset 'y[9]'; : \"\${y[@]}\" \${!y[@]}"
done

operands=(v '$v' 'list[0]' '(v + 1)' '-v' 'v++' '(v ? 2 : 3)' '(v && v || v)' '9876543210' '(v << 62)' '(v * 3000000000)')
for operand in "${operands[@]}"; do
  for operator in + '*' % '&' '^' '>>' '<' '&&' ,; do
    eval ": \$(($operand $operator $operand ? $operand : 1)); (($operand $operator 3))"
  done
done

commands=(: 'x=1' ': | :' '(:)' '{ :; }' '[[ $v ]]' '((v))' 'if :; then :; fi' '{ :; } </dev/null'
  'for x in a; do :; done' 'while false; do :; done' 'case a in a) ;; esac' 'g() { :; }'
  '>/dev/null' '(:) 2>&1' '[[ $v ]] 2>&1' 'x=1 >/dev/null')
command_places=('@ && @ || @' '@ | @' '! @' 'if @; then @; else @; fi' 'x=$( @ )' '( @ )')
for command in "${commands[@]}"; do
  for place in "${command_places[@]}"; do eval "${place//@/$command}"; done
  eval "never_called() { $command & : <<END 2>&1 \$(: <<INNER
INNER
)
END
}"
done

declare -A large
for ((i = 0; i < 2060; i++)); do large[$i]=; done
unset 'large[7]'
for key in "$text" "x$v" "${text:1:3}"; do large[$key]+=1; done
: "${!large[@]}" "${large[8]}" "${#large[@]}" "${large[$text]}" "$large"

# shellcheck shell=bash
# lint: disable-file=unused-variable,single-quoted-expansion
# Each kind of word and of command in each place where one can stand.
v=1 list=(1 2)
declare -A map=([1]=1)
words=(1 '$v' '"$v"' "'1'" '\1' '$((v))' '$(echo 1)' '${v:-1}' '${v#x}' '"${list[0]}$v"' '$LINENO'
  '"${map[1]}"' '${v/?/1}' '"${v:0:1}"' '${#list[@]}' '$#' '12345678901')
word_places=(': @ @@ @{a,b}' 'x=@ y=(@ [3]=@) y[1]=@' 'x=@ true' 'local x=@; unset -v x'
  'case @ in @ | *@*) ;; esac' 'for x in @; do :; done' 'read -r x <<<@' ': ${u-@} ${v%@} ${v//@/@}'
  '[[ @ == @* && -n @ || ! @ -lt @ && (@ =~ @) ]]' '[ @ -ne @ ] || [ @ != @ -o @ -gt @ ]'
  'printf -v x %s%d @ @' 'echo @' 'never_called() { @ @; }' 'test @ = @' 'export x=@; set -- @')
for word in "${words[@]}"; do
  for place in "${word_places[@]}"; do
    eval "f() { ${place//@/$word}; }"
    f >/dev/null
  done
done

operands=(v '$v' 'list[0]' '(v + 1)' '-v' 'v++' '(v ? 2 : 3)' '(v && v || v)' '9876543210')
for operand in "${operands[@]}"; do
  for operator in + '*' % '&' '^' '>>' '<' '&&' ,; do
    eval ": \$(($operand $operator $operand ? $operand : 1))"
  done
done

commands=(: 'x=1' ': | :' '(:)' '{ :; }' '[[ $v ]]' '((v))' 'if :; then :; fi' '{ :; } </dev/null'
  'for x in a; do :; done' 'while false; do :; done' 'case a in a) ;; esac' 'g() { :; }')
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
: "${!large[@]}" "${large[8]}"

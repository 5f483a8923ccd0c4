# shellcheck shell=bash
# lint: disable-file=unused-variable,undefined-variable
# Each of these changes a field that the engine would otherwise take to be constant.
# In quotes, since fmt would rewrite the backquotes.
eval 'nested=`echo \`echo "$0"\``'
eval '((:) ; (:))'
inner=$( (echo "$nested") 2>&1)
cat <(echo "$nested") >/dev/null
shopt -s expand_aliases extglob
alias say='echo '
eval 'say say @(a|b)' >/dev/null
unset LINENO
LC_ALL=C PATH=/bin:/usr/bin
export LC_ALL
# Each of these shows a site enough kinds of node or array that it stops expecting any one.
name=absent
eval ': $(($((1)) + `echo 1` + "1" + $(echo 1) + ${#name}))'
eval 'unset "$name" $name ${name}s \absent `echo absent` absent$((1)) $'\''absent'\'' {a,b}bsent'
declare -a gaps
gaps[3]=x numbers=() numbers[0]=$((1 + 1))
: "${gaps[1]-}" "${gaps[-1]}" "${numbers[0]}" "${!gaps[*]}" "${!numbers[*]}" "${!PIPESTATUS[*]}" "${PIPESTATUS[0]}"
eval '"$(echo :)" \|; ${colon-:} \|; `echo :` \|; \: \|; $'\'':'\'' \|'
printf 'b=1\na=2\n' >pairs
sort -k 2.1,2 -k 1 -o pairs pairs
sed -e '/a/r pairs' -e '1a text' -e 's/\(a\)\{1,2\}\|\y/x/' pairs >/dev/null
sed -e 's/^\([ab]*\)\([^=]*\)b*\(.*\)=*1/\1/' -e 's/.*a.*b.*c.*d//' pairs >/dev/null
# An exported function is printed for each program, whatever kinds of command it holds.
. ./grammar.sh
export -f never_called
/bin/true
eval "$(declare -f never_called)"

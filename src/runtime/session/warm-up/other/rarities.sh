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

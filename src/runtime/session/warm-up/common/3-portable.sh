# shellcheck shell=sh
# lint: disable-file=unquoted-expansion,unused-variable,undefined-variable,single-quoted-expansion
# The portable style of configure scripts and of a system's own tools. It is in a here-document,
# since fmt would rewrite the backquotes.
cat >portable <<'SCRIPT'
DUALCASE=1; export DUALCASE
if test ${ZSH_VERSION+y} && (emulate sh) >/dev/null 2>&1
then :
  NULLCMD=:
else
  case `(set -o) 2>/dev/null` in #(
  *posix*) :
    set -o posix ;; #(
  *) :
     ;;
esac
fi
newline='
'
IFS=" ""	$newline"
LC_ALL=C; export LC_ALL
for name in BASH_ENV ENV MAIL CDPATH
do eval test \${$name+y} \
  && ( (unset $name) || exit 1) >/dev/null 2>&1 && unset $name || :
done
if (exec 3>&0) 2>/dev/null; then :; else exec 0</dev/null; fi
exec 7<&0 </dev/null 6>&1 5>>portable.log
me=`basename -- "$0" || printf '%s\n' X/"$0" | sed 's|.*/||; q'`
escape='sed s%[^_a-zA-Z0-9]%_%g'
usage="Usage: $0 [OPTION]... \"FILE\"
Costs \$1, or \`less'."
trap 'status=$?; rm -f conftest* "$me.tmp" && exit $status' 0
for signal in 1 2 13 15; do trap 'signal='$signal'; exit 1' $signal; done

set_status () { return $1; }
append () { eval "$1+=\\ \$2"; }
check ()
{
  line=${line-"$1"} stack=stack=$stack
  { printf "%s\n" "$me:${line-$LINENO}: checking for $2" >&5
printf %s "checking for $2... " >&6; }
if eval test \${$3+y}
then :
  printf %s "(cached) " >&6
else
  cat - <<_EOF >conftest.c
#include <$2>
#define `printf "%s\n" "HAVE_$2" | $escape` "${4:-1}"
_EOF
  try='cat conftest.c >&5'
  if { { case "(($try" in
  *\"* | *\`* | *\\*) shown=\$try;;
  *) shown=$try;;
esac
eval shown="\"\$me: $shown\""; } >&5
  (eval "$try") 2>conftest.err
  status=$?
  test $status = 0; } && { test -z "$strict" || test ! -s conftest.err; }
then eval "$3=yes"; else eval "$3=no"; fi
fi
eval result=\$$3
  eval $stack; ${stack:+:} unset line
  set_status $status
}
for header in stdio.h sys/types.h stdio.h; do
  variable=`printf "%s\n" "cv_$header" | $escape`
  check "$LINENO" "$header" "$variable"
  if eval test \"x\$"$variable"\" = x"yes"; then append found "$header"; fi
done

set x --prefix=/opt -v "it's" -- -n5 ${1+"$@"}; shift
while test $# -ne 0; do
  option=$1; shift
  case $option in
    --*=?*) value=`expr "X$option" : '[^=]*=\(.*\)'` ;;
    (-[0123456789abn]?*) rest=-${option#-?}; eval "set -- $rest "'${1+"$@"}'; continue;;
    -v | --verbose | --verb*) verbose=:;;
    *\'*) option=\'$(printf '%s\n' "$option" | sed "s/'/'\\\\''/g")\';;
    --) break;;
  esac
  options="${options:+$options }$option"
done
saved=$IFS; IFS=:
for folder in $PATH:/absent
do
  IFS=$saved
  case $folder in '') folder=./ ;; */) ;; *) folder=$folder/ ;; esac
  for suffix in '' $suffixes; do
    test -f "$folder"cat$suffix && test -x "${folder}cat$suffix" && break 2
  done
done
$verbose false || ${ECHO-echo} "$usage" | grep -i usage >/dev/null
for file in conftest.c portable; do
  code=$(
    exec 4>&1
    (cat -- "$file" 4>&-; echo $? >&4) 3>&- | (grep -c include; cat >/dev/null) >&6 4>&-
  ) || { r=$?; test 126 -le $r && exit $r; }
  [ "$code" -eq 0 ] && [ x"$file" != x- -o ! -d "$file" ] || [ \( -n "$code" \) ]
  echo "$file" | cut -d . -f 1 | tr a-z A-Z | head -n 1
  base=`dirname "$file"`/`echo "$file" | sed -e 's/\.c$//' -e "s,^,$me,"`
  cat "$file" | while read word rest; do [ "$word" = '#define' ] && echo "$rest"; done | sort
done
(umask 077 && mkdir -p "conftest$$.d") 2>/dev/null && rmdir "conftest$$.d"
(set) 2>&1 | sed -n '/^cv_/p' >"$me.tmp"
: ${TMPDIR=/tmp} >"$me.tmp"
no-such-program --version >/dev/null 2>&1 || { cd /no/such/folder; } 2>/dev/null || unset absent
readonly me; export -p >/dev/null; trap - 1 2; umask; pwd; times >/dev/null
SCRIPT
. ./portable

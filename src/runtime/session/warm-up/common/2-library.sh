# shellcheck shell=bash
# lint: disable-file=unquoted-expansion,unused-variable,undefined-variable,single-quoted-expansion
# A library that is sourced, of which a little runs: completion, prompts, version managers.
if [[ $- == *v* ]]; then restore='set -v'; else restore='set +v'; fi
((BASH_VERSINFO[0] > 4 || BASH_VERSINFO[0] == 4 && BASH_VERSINFO[1] >= 2)) || exit 1
[ -z "${ZSH_VERSION-}" ] && [ -n "${BASH_VERSION:-}" ] || exit 1
shopt -s extglob progcomp
mkdir -p plugins/one plugins/two

cat >plugins/one/init.bash <<'END'
# A comment.

plugin_have() {
  # Programs for administrators count too, though they are not on the PATH of an ordinary user.
  PATH=$PATH:/usr/sbin type "$1" &>/dev/null
}
function plugin_unused() {
  local i IFS=$' \t\n' out=() cur=${COMP_WORDS[COMP_CWORD]} re='^--?[a-z]+$'
  if [[ ! -v out[0] && ${#cur} -gt 1 || ( $cur != -* && ! $cur =~ $re ) ]] && ! ((i)); then
    out+=($(compgen -W "$("$1" --help 2>&1 | awk '{ print $1 }')" -- "$cur")) || return
  fi
  case $1 in --@(file|dir)=* | -!(-*)[fd]) out=("${out[@]/#/${cur%%=*}=}") ;; esac
} && complete -F plugin_unused one two
plugin_here=${BASH_SOURCE[0]%/*}
return 0
END
for file in "$PWD"/plugins/*/*.bash plugins/absent.d/*; do
  [[ ${file##*/} != @(*~|*.orig|Makefile*) && -f $file && -r $file ]] && . "$file"
done
# A large file, of whose functions only the outline is kept.
text=$(<plugins/one/init.bash)
for ((i = 0; i < 30; i++)); do echo "${text%return 0}"; done >plugins/two/large.sh
source ./plugins/two/large.sh argument
declare -f plugin_unused >/dev/null
set -T && trap : DEBUG RETURN && plugin_have cat
trap - DEBUG RETURN && set +T
plugin_have cat && plugin_have no-such-program
unset -f plugin_have
unset -v file
eval "$restore"

complete -u groups login
complete -A stopped -P '"%' -S '"' bg
complete -o nospace -o default -F offer tool other-tool
complete -D -F offer
complete -p groups other-tool >/dev/null
complete -p tool &>/dev/null || complete -r tool
compgen -W 'a b' -P x -S y && compgen -W 'a b' -X 'a*' -o plusdirs -- p && compgen -d && compgen -G '*.sh' -F plugin_have -- a 2>/dev/null
declare -A patterns=()
register() {
  local pattern=$1 name
  shift
  for name in "$@"; do patterns[$name]=$pattern; done
}
register '!*.@(gz|[tT]xt)' view edit
register '*.o' link
complete -F offer "${!patterns[@]}"

give() {
  while (($#)); do
    case $1 in
      -a*) [[ ${1#-a} ]] && [[ $2 ]] && unset -v "$2" && eval $2=\(\"\$\{@:3:${1#-a}\}\"\) && shift $((${1#-a} + 2)) ;;
      -v) [[ $2 ]] && unset -v "$2" && eval $2=\"\$3\" && shift 3 ;;
      *) return 1 ;;
    esac
  done
}

current_word() {
  local flag OPTIND=1 OPTARG exclude i j line=$COMP_LINE ref found=() word
  while getopts 'n:s' flag "$@"; do
    case $flag in n) exclude+=$OPTARG ;; s) ;; esac
  done
  exclude="${exclude//[^$COMP_WORDBREAKS]/}"
  for ((i = 0, j = 0; i < ${#COMP_WORDS[@]}; i++, j++)); do
    [[ $i -gt 0 && ${COMP_WORDS[i]} == +([$exclude]) ]] && ((j >= 2)) && ((j--))
    ref="found[$j]"
    printf -v "$ref" %s "${!ref-}${COMP_WORDS[i]}"
    [[ ${COMP_WORDS[i + 1]-} != "${COMP_WORDS[$i]}" && ${COMP_WORDS[COMP_CWORD]} ]]
    ((${#line} > $i + ${#found[@]} - "$j" + ${exclude:+1}0))
    line=${line#*"${COMP_WORDS[i]}"}
    [[ $line != [[:blank:]]* && ${line:0:${#ref}} != "${found[i]-}" ]]
  done
  for i in "${!found[@]}"; do word=${found[i]##+([[:space:]])}; done
  local "${@:OPTIND}" && give -v cur "$word" -a${#found[@]} words ${found+"${found[@]}"}
}

offer() {
  local cur words quoted IFS=$'\n' reset
  local -a found
  current_word -n '<>=' cur words || return
  [[ $cur == \'* || $cur == \~* ]] || printf -v quoted %q "$cur"
  reset=$(shopt -po noglob)
  set -o noglob
  found=($(compgen -d -- "$quoted") $(compgen -f -X '!*.@(bash|sh)' -- ${cur:-}))
  IFS=' '
  $reset
  ((${#found[@]} != 0)) && compopt -o filenames 2>/dev/null
  COMPREPLY+=("${found[@]}" $(compgen -W 'plain plus --long=' -- "$cur"))
  COMPREPLY=("${COMPREPLY[@]%/}")
  [[ ${COMPREPLY-} == *= ]] || COMPREPLY[0]+=/
  [[ -z ${CDPATH:-} || $cur == ?(.)?(.)/* ]]
}
COMP_WORDBREAKS=$' \t\n"\'><=;|&(:'
for COMP_LINE in 'tool pl' 'tool a = '; do
  COMP_WORDS=($COMP_LINE) COMP_CWORD=1 COMP_POINT=${#COMP_LINE} COMPREPLY=()
  offer tool 2>/dev/null
  compgen -A function -v -P "$COMP_LINE" -S = -- plugin_
  printf '%s\n' "${COMPREPLY[@]}"
done

prompt() {
  local status=$? format=' (%s)' facts head='' mark="" colour='\[\e[31m\]'
  case "$#" in 0 | 1) format="${1:-$format}" ;; *) return $status ;; esac
  facts="$(cat plugins/one/init.bash no-such-file 2>/dev/null)"
  local last="${facts##*$'\n'}"
  facts="${facts%$'\n'*}"
  test -r "$plugin_here/init.bash" && IFS=$'\r\n' read -r head <"$plugin_here/init.bash"
  if [ -h "$head" ] || [ "true" = "$last" -a -n "${mark-}" ]; then mark='*'; fi
  printf -- "$format" "${head#\# }${mark:+ $mark}" >&2
  return $status
}
prompt '%s\n'
PS1='\u \w$(prompt)\$ ' PROMPT_COMMAND="prompt${PROMPT_COMMAND:+;$PROMPT_COMMAND}"

root="$(cd "$(dirname "$plugin_here/init.bash")/.." >/dev/null 2>&1 && pwd -P)"
pushd "$root" >/dev/null && popd >/dev/null && cd "$root" && cd - >/dev/null && cd "$PWD"
case ":${PATH}:" in *:"$root/bin":*) ;; *) export PATH="${root}/bin:${PATH}" ;; esac
hash -r 2>/dev/null
hash cat
type -t offer cd if cat && type -p cat && type -P cat && type -a echo && command -v cat offer
declare -F offer >/dev/null && declare -f prompt >/dev/null && declare -F >/dev/null
typeset -f absent >/dev/null 2>&1 || alias ll='ls -l'
[[ $(declare -p patterns 2>/dev/null) == 'declare -A'* && $OSTYPE == linux* && $EUID -ge 0 ]]
builtin printf '%s\n' "${!COMP_@}" "${HOSTNAME%%.*}" "$UID" "$PPID" "$RANDOM" "$SHLVL" "$_"
command printf '%(%Y)T %s\n' -1 "$EPOCHSECONDS"
shopt -q nullglob || shopt -s nullglob dotglob nocasematch
for file in plugins/*/ plugins/{one,two}/[a-m]?*.bash; do [[ $file == *ONE* ]]; done
shopt -u nullglob dotglob nocasematch
unalias ll

# shellcheck shell=bash
# lint: disable-file=unquoted-expansion,unused-variable,undefined-variable
# A tool with subcommands: long functions, of whose branches only a few are taken. It is large
# enough to be skimmed, and is in a here-document since fmt would rewrite the backquotes.
cat >tool <<'SCRIPT'
store=$PWD/store level=0
declare -A installed=([1.2.0]=old [2.0.1]=new)
declare -a queue=()

complain() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }

if [ -z "${TOOL_HOME-}" ]; then
  TOOL_HOME=`dirname "$store"`
  case $TOOL_HOME in */) TOOL_HOME=${TOOL_HOME%/} ;; esac
  describe() { echo "version $1 is ${installed[$1]:-absent}"; }
  export TOOL_HOME
elif [ ! -d "$TOOL_HOME" ]; then
  complain "$TOOL_HOME is not a directory, so nothing can be installed there"
  complain 'unset TOOL_HOME, or make that directory and try again'
  return 1
else
  describe() { echo "version $1 is kept in $TOOL_HOME/versions/$1"; }
  test -w "$TOOL_HOME" || complain "cannot write to $TOOL_HOME, so only listing will work"
fi

tool() {
  local command=${1-help} version wanted found= i
  (($# > 0)) && shift
  case $command in
    install | add)
      for version in "$@"; do
        if [[ ! $version =~ ^[0-9]+(\.[0-9]+){2}$ ]]; then
          complain "\`$version' is not a version; it should have three numbers, such as 1.0.0"
          complain "the known ones are: ${!installed[*]}"
          return 2
        elif [[ -n ${installed[$version]+set} ]]; then
          found="$found${found:+, }$version"
          level=$((${#installed[@]} + ${#found} - "${#queue[@]}"))
          : "$((${level:-0} * $# + $(echo 1)))" "${version:${#version}-1}"
        else
          major=`echo "$version" | sed 's/\([0-9][0-9]*\)\..*/\1/'`
          rest=`expr "$version" : '[0-9]*\.\(.*\)'`
          queue[${#queue[@]}]=$major:$rest installed[$version]=queued
          echo "$version" | grep -e '^\(1\|2\)\.' -e '[[:alpha:]]\{2,\}' >/dev/null || :
        fi
      done
      ;;
    remove | rm)
      for ((i = 0; i < ${#queue[@]}; i++)); do
        [ "${queue[i]%%:*}" = "${1%%.*}" ] && unset 'queue[i]' queue[$i] "queue[$i]"
      done
      wanted=$1
      unset -v installed[$wanted] 'installed[$wanted]'
      ;;
    list | ls)
      while IFS=. read -r major minor patch; do
        printf '%3d %3d %3d  %s\n' "$major" "$minor" "$patch" "`describe $major.$minor.$patch`"
      done < <(printf '%s\n' "${!installed[@]}" | sort -t . -k 1,1n -k 2,2n)
      ;;
    use)
      if test -f "$TOOL_HOME/versions/$1/bin/tool" && test "x$1" != "x$TOOL_VERSION"; then
        PATH=$TOOL_HOME/versions/$1/bin:${PATH#"$TOOL_HOME"/versions/*/bin:}
        export TOOL_VERSION="$1" MANPATH="$TOOL_HOME/versions/$1/man:${MANPATH-}"
        hash -r
      fi
      ;;
    upgrade)
      if command -v curl >/dev/null 2>&1; then
        fetcher='curl --fail --silent --show-error --location --output'
        proxy=${https_proxy:+--proxy "$https_proxy"} attempts=${TOOL_ATTEMPTS:-3}
      elif command -v wget >/dev/null 2>&1; then
        fetcher='wget --quiet --no-cookies --output-document'
        proxy=${https_proxy:+--execute "https_proxy=$https_proxy"} attempts=${TOOL_ATTEMPTS:-1}
      fi
      ;;
    *)
      cat <<-USAGE
	usage: ${0##*/} install|remove|list|upgrade [VERSION...]
	Versions are kept in ${TOOL_HOME}, and the newest one is used unless a project names another.
	USAGE
      ;;
  esac
}
tool install 2.0.1 3.1.4 && tool remove 3.1.4 && tool list && tool use 1 && tool
tool install newest 2>/dev/null || declare -f tool >/dev/null
SCRIPT
. ./tool

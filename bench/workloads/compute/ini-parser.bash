# Parses a configuration file, in the defensive style of deployment scripts.
set -euo pipefail
for ((s = 0; s < 1200; s++)); do
  printf '[service-%d]\n; generated\n' "$s"
  for key in host port user timeout retries; do echo "  $key = value $((s * 31 % 97))  "; done
done >settings.ini

declare -A settings=()
trim() {
  local text="$1"
  text="${text#"${text%%[![:space:]]*}"}"
  REPLY="${text%"${text##*[![:space:]]}"}"
}

while IFS= read -r line || [[ -n "$line" ]]; do
  if [[ "$line" =~ ^\[(.+)\]$ ]]; then
    section="${BASH_REMATCH[1]}"
  elif [[ "$line" != \;* && "$line" == *=* ]]; then
    trim "${line%%=*}"
    name="$REPLY"
    trim "${line#*=}"
    settings["$section.$name"]="$REPLY"
  fi
done <settings.ini
echo "${#settings[@]} ${settings["service-7.port"]}"

# Fills in a template, trims and pads the result, and appends it to a file.
declare -A values=([host]=example.org [user]=deploy [port]=22)
trim() {
  local text=$1
  text=${text#"${text%%[![:space:]]*}"}
  REPLY=${text%"${text##*[![:space:]]}"}
}
for ((i = 0; i < 4000; i++)); do
  line='   ssh {{user}}@{{host}} -p {{port}} # {{user}}  '
  values[port]=$((2000 + i))
  for key in "${!values[@]}"; do line=${line//"{{$key}}"/${values[$key]}}; done
  trim "$line"
  IFS=' @' read -r _ user host _ <<<"$REPLY"
  printf '%-*s|%s\n' 12 "${user^}" "${host%.*}" >>out
done
cksum <out
rm out

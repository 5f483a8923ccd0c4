# Breadth-first search over a grid whose cells are keys of an associative array.
declare -A distance=([0,0]=0)
queue=(0,0) size=70
neighbours() {
  local x=${1%,*} y=${1#*,}
  found=("$((x + 1)),$y" "$((x - 1)),$y" "$x,$((y + 1))" "$x,$((y - 1))")
}
is_open() {
  declare -i x=${1%,*} y=${1#*,}
  ((x >= 0 && y >= 0 && x < size && y < size && (x * 7 + y * 13) % 11 != 5))
}
while ((${#queue[@]} > 0)); do
  cell=${queue[0]}
  queue=("${queue[@]:1}")
  neighbours "$cell"
  for next in "${found[@]}"; do
    [[ -v distance[$next] ]] && continue
    is_open "$next" || continue
    distance[$next]=$((distance[$cell] + 1))
    queue+=("$next")
  done
done
echo "${#distance[@]} ${distance[$cell]}"

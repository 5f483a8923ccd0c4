# Conway's Life on a torus, in one flat array.
declare -i size=24 generation x y neighbours alive
board=()
for ((x = 0; x < size * size; x++)); do board[x]=$((x * x % 7 < 2)); done

for generation in {1..14}; do
  next=()
  for ((y = 0; y < size; y++)); do
    for ((x = 0; x < size; x++)); do
      neighbours=0
      for dy in -1 0 1; do
        for dx in -1 0 1; do
          ((dx || dy)) || continue
          let 'neighbours += board[(y + dy + size) % size * size + (x + dx + size) % size]'
        done
      done
      alive=${board[y * size + x]}
      next+=($((neighbours == 3 || (alive && neighbours == 2))))
    done
  done
  board=("${next[@]}")
done
echo "$generation: ${board[*]}" | cksum

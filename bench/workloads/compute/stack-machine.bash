# Evaluates postfix expressions on an array used as a stack.
set -euo pipefail
evaluate() {
  local -a stack=()
  local token left right
  for token in $1; do
    if [[ $token =~ ^[0-9]+$ ]]; then
      stack+=("$token")
      continue
    fi
    right=${stack[-1]} left=${stack[-2]}
    unset 'stack[-1]'
    stack[-1]=$((left $token right))
  done
  result=${stack[0]}
}
set -f
total=0
for n in {1..3000}; do
  evaluate "$n 7 + 3 * $((n % 11 + 1)) / 5 -"
  total=$((total + result))
done
echo "$total"

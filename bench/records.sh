# shellcheck shell=bash
# Writes the same records as lines.json, one on each line, and as the one array whole.json.

awk -v rows="${ROWS:-1000000}" 'BEGIN {
  split("debug info warn error", levels)
  for (i = 1; i <= rows; i++) {
    printf "{\"id\":%d,\"level\":\"%s\",\"user\":{\"name\":\"user %d\",\"admin\":%s},",
      i, levels[i % 4 + 1], i % 9973, i % 50 ? "false" : "true"
    printf "\"seconds\":%d.%d5,\"tags\":[\"web\",\"zone-%d\"]}\n", i % 90, i % 10, i % 7
  }
}' >lines.json
# Nine twentieths of a million lines make 50 MB.
head -n $((${ROWS:-1000000} * 9 / 20)) lines.json | sed '1s/^/[/; $!s/$/,/; $s/$/]/' >whole.json

# CRC-32 and URL encoding, one character at a time.
table=()
for ((n = 0; n < 256; n++)); do
  c=$n
  for _ in 1 2 3 4 5 6 7 8; do ((c = c & 1 ? 0xedb88320 ^ c >> 1 : c >> 1)); done
  table[n]=$c
done

encode() {
  local text=$1 char code i
  encoded=
  for ((i = 0; i < ${#text}; i++)); do
    char=${text:$i:1}
    printf -v code %d "'$char"
    ((crc = table[(crc ^ code) & 0xff] ^ crc >> 8))
    case $char in
      [a-zA-Z0-9._~-]) encoded+=$char ;;
      *) printf -v char %%%02X "$code" && encoded+=$char ;;
    esac
  done
}

crc=$((0xffffffff))
for round in {1..500}; do encode "search?q=shell scripts & pipes #$round (100%)"; done
printf '%08x %s\n' $((crc ^ 0xffffffff)) "$encoded"

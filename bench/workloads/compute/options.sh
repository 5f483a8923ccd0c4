# Option parsing and word splitting, as portable scripts do them.
parse() {
  OPTIND=1 verbose=0 output=
  while getopts vo:I: flag; do
    case $flag in
      v) verbose=$((verbose + 1)) ;;
      o) output=$OPTARG ;;
      I) includes="$includes:$OPTARG" ;;
      *) return 2 ;;
    esac
  done
  shift $((OPTIND - 1))
  files=$#
}

count_parts() {
  saved=$IFS IFS=:
  set -- $1
  IFS=$saved parts=$#
}

round=0 total=0
while test $round -lt 5000; do
  includes=
  parse -vv -o "out$round" -I /usr/include -I "src/$round" a.c b.c
  count_parts "$includes"
  for word in $output $verbose $files; do
    test "x$word" = x || total=$((total + ${#word} + parts))
  done
  round=$((round + 1))
done
echo "$total"

# shellcheck shell=bash
# lint: disable-file=unused-variable
# The utilities that stand in for programs, as portable scripts call them.
mkdir -p work/a/b
cd work || exit
cat >list <<END
name=one two
# a note
/usr/lib/x.la 12
name=three
END
for path in /usr/local/lib/libname.so.1 -Wl,a=b; do
  folder=$(dirname -- "$path") file=$(basename -- "$path" .1)
  value=$(expr "X$path" : 'X\(.*[^/]\)//*[^/][^/]*/*$' \| "X$path" : 'X\(//\)$' \| .)
  expr "x$path" : '.*[^-+._a-z]' >/dev/null
  count=$(expr 1 + 2 \* 3 '>' 4)
  safe=$(printf '%s\n' "$path" | sed 'y%*+%pp%;s%[^_a-z0-9]%_%g')
  quoted=$(echo "$path" | LC_ALL=C sed -e 's/\([`"$\\]\)/\\\1/g' -e 's|^.*/||; 1s/^X//')
  upper=$(echo "$path" | tr '[:lower:]' '[:upper:]' | tr -d '\012' | tr -s a-z _)
  echo "$path" | grep -E '^-(W|l)[a-z]+,|\.so(\.[0-9]{1,3})?$' >/dev/null 2>&1
  field=$(echo "$path" | cut -d/ -f2- | cut -c1-5)
done
sed -n '/^#/d; /=/{h;s/=.*//;G;s/\n/ /p;}; $=' list >out
sed -e ':more' -e '$!N; /\n#/b done' -e 't more' -e ':done' -e 'H;2,3!P;D' list list >>out
sed '1,/note/s/name/&s/; x; 3q' list >/dev/null
grep -v '^#' list | sort -u | uniq -c | head -n 3 | tail -1 >>out
grep -q name list && grep -ci 'NOTE' list out >/dev/null
grep -F -x -e none -e other list || grep -o '[0-9][0-9]*' list >/dev/null
lines=$(wc -l <list) text=$(cat list out) system=$(uname -s) user=$(id -u) today=$(date +%s)
seq 600 >numbers
tr 0-4 a-e <numbers | tr -d 9 | sort -k 1,1 | sort -rn | wc -w >/dev/null
cp list copy && cmp -s list copy && mv -f copy a/moved && chmod +x a/moved && touch stamp
ln -s list link && real=$(readlink -f link)
scratch=$(mktemp -d ./tmp.XXXXXX) && rmdir "$scratch"
rm -f missing link stamp
cd .. && rm -rf work

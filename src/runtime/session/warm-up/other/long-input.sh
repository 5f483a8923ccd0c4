# shellcheck shell=sh
# Enough lines for sed and grep to build the faster forms of their expressions.
seq 100000 100600 | sed 's/.*/setting_&="a value of &" # why/' >settings
sed -n 's/^\([A-Za-z_][A-Za-z_0-9]*\)=.*5 *$/\1/p; /[=#] *$/d; s/[ "][a-z]*[0-4]"/_/g' settings >/dev/null
sed '/^\(a\|setting\)_[0-9]*7=/!d; s/\(.\{8\}\)..*/\1/' settings >/dev/null
grep -c -E '(of|why) [0-9]+[13]"|^#' settings >/dev/null
rm settings

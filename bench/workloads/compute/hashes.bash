# Arithmetic that needs all 64 bits: FNV-1a and xorshift.
hash=2166136261 state=88172645463325252 sum=0
for ((i = 0; i < 40000; i++)); do
  ((hash = (hash ^ i & 255) * 16777619 & 0xffffffff))
  ((state ^= state << 13, state ^= state >> 7 & 0x1ffffffffffffff, state ^= state << 17))
  sum=$(((sum + (state & 1023) + hash) % 1000000007))
done
echo "$hash $state $sum"

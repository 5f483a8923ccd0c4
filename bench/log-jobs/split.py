import sys
hits = {}
size = {}
for line in sys.stdin:
    f = line.split(' ')
    hits[f[0]] = hits.get(f[0], 0) + 1
    if f[8] == '200': size[f[6]] = size.get(f[6], 0) + int(f[9])
print(len(hits), len(size))

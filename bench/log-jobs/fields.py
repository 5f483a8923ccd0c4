import sys
codes = {}
for line in sys.stdin:
    f = line.split()
    kind = 'other'
    if f[8].startswith('2'): kind = 'ok'
    elif f[8].startswith(('4', '5')): kind = 'bad'
    codes[kind] = codes.get(kind, 0) + 1
print(codes['ok'], codes['bad'])

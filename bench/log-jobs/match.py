import sys, re
counts = {}
p = re.compile(r'"(?P<verb>[A-Z]+) (?P<path>[^ ]+) HTTP/1.1" (?P<code>\d+)')
for line in sys.stdin:
    m = p.search(line)
    if m:
        key = f"{m['verb']} {m['path']} {m['code']}"
        if key in counts: counts[key] += 1
        else: counts[key] = 1
print(len(counts))

import sys
from collections import defaultdict


def main():
    sizes, failures = defaultdict(int), defaultdict(int)
    for line in sys.stdin:
        client, _, _, stamp, _, method, path, _, status, size, _ = line.split(None, 10)
        if path.startswith("/api/"):
            sizes[method.removeprefix('"')] += int(size)
        if int(status) >= 500:
            failures[client.rpartition(".")[0]] += 1
    for method in sorted(sizes):
        print(method, sizes[method])
    print(len(failures))


main()

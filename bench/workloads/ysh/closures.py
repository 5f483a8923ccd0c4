def scaler(factor):
    def scale(x, offset=0):
        return x * factor + offset

    return scale


def fold(items, step, start):
    result = start
    for item in items:
        result = step(result, item)
    return result


def mix(hash, item):
    return (hash * 31 + item) % 1000003


def main():
    hash = 0
    for round in range(1, 3001):
        scale = scaler(round)
        items = [scale(x, offset=round % 3) for x in range(100)]
        hash = fold(items, mix, hash)
    print(hash)


main()

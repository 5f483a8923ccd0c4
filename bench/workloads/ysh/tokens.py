import re


def by_character(text):
    kinds = {"operator": 0, "space": 0, "other": 0}
    for i in range(len(text)):
        match text[i]:
            case "+" | "*" | "(" | ")":
                kinds["operator"] += 1
            case " ":
                kinds["space"] += 1
            case _:
                kinds["other"] += 1
    return kinds


def by_pattern(text):
    token = re.compile(r"([0-9]+)|([a-z]+)|.")
    at, total, names = 0, 0, 0
    while at < len(text):
        found = token.match(text, at)
        if found.group(1) is not None:
            total += int(found.group(1))
        elif found.group(2) is not None:
            names += 1
        at = found.end(0)
    return [total, names]


text = ""
for i in range(12000):
    text += f"(width + {i}) * depth "
print(*by_character(text).values(), *by_pattern(text))

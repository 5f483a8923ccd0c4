class Failure(Exception):
    def __init__(self, message, code=10):
        self.code = code


def retry(times, work):
    for attempt in range(times):
        try:
            work()
            return
        except Failure:
            pass
    raise Failure("gave up", 3)


def parse(text):
    if text.endswith("3"):
        raise Failure(f"unlucky: {text}")
    return int(text)


def work():
    global next, total
    next += 1
    total += parse(str(next * next // 3))


next, total, lost = 0, 0, 0
while next < 150000:
    try:
        retry(2, work)
    except Failure as failure:
        lost += failure.code
print(total, lost)

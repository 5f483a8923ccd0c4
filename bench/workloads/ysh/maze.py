def explore(size):
    distance = []
    for y in range(size):
        row = []
        for x in range(size):
            row.append(-2 if (x * 7 + y * y) % 11 == 3 else -1)
        distance.append(row)
    distance[0][0] = 0
    queue = [[0, 0]]
    for place in queue:
        x, y = place
        for move in [[1, 0], [0, 1], [-1, 0], [0, -1]]:
            u, v = x + move[0], y + move[1]
            if 0 <= u < size and 0 <= v < size and distance[v][u] == -1:
                distance[v][u] = distance[y][x] + 1
                queue.append([u, v])
    return [len(queue), distance[-1][-1]]


print(*explore(400))

def tree(depth):
    if depth == 0:
        return [0, 0]
    return [tree(depth - 1), tree(depth - 1)]


def size(node):
    if node[0] == 0:
        return 1
    return 1 + size(node[0]) + size(node[1])


kept = tree(16)
print(sum(size(tree(13)) for _ in range(100)) + size(kept))

# Builds and drops many binary trees, while a large one stays alive.
function tree(depth) do
    if (depth == 0) then return ([0, 0]) end
    return ([tree(depth - 1), tree(depth - 1)])
end
function size(node) do
    if (node[0] == 0) then return (1) end
    return (1 + size(node[0]) + size(node[1]))
end
kept = tree(16)
total = 0
for (i, 100) do total += size(tree(13)) end
print(total + size(kept))

local function tree(depth)
  if depth == 0 then return {0, 0} end
  return {tree(depth - 1), tree(depth - 1)}
end
local function size(node)
  if node[1] == 0 then return 1 end
  return 1 + size(node[1]) + size(node[2])
end
local kept, total = tree(16), 0
for _ = 1, 100 do total = total + size(tree(13)) end
print(total + size(kept))

local function sort(items, low, high)
  if low >= high then return end
  local pivot, i, j = items[(low + high) // 2], low, high
  while i <= j do
    while items[i] < pivot do i = i + 1 end
    while items[j] > pivot do j = j - 1 end
    if i <= j then
      items[i], items[j] = items[j], items[i]
      i, j = i + 1, j - 1
    end
  end
  sort(items, low, j)
  sort(items, i, high)
end
local numbers, seed = {}, 1
for k = 1, 500000 do
  seed = seed * 16807 % 2147483647
  numbers[k] = seed
end
sort(numbers, 1, 500000)
print(numbers[250001])

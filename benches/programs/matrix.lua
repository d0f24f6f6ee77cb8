local n = 200
local function filled(step)
  local rows = {}
  for i = 1, n do
    local row = {}
    for j = 1, n do row[j] = ((i - 1) * step + j - 1) % 10 end
    rows[i] = row
  end
  return rows
end
local a, b, total = filled(3), filled(7), 0
for i = 1, n do
  for j = 1, n do
    local sum = 0
    for k = 1, n do sum = sum + a[i][k] * b[k][j] end
    total = total + sum
  end
end
print(total)

-- Lua copies a string on each `..`, so its twin gathers the pieces, as Lua programs do.
local found = 0
for round = 1, 40 do
  local pieces = {}
  for i = 0, 49999 do
    if i % 7 == 0 then pieces[#pieces + 1] = "x" else pieces[#pieces + 1] = "ab" end
  end
  local text = table.concat(pieces)
  for i = 1, #text do
    if text:sub(i, i) == "x" then found = found + 1 end
  end
end
print(found)

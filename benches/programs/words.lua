local letters = {"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p"}
local counts, seed, most = {}, 1, 0
for a = 1, 16 do for b = 1, 16 do for c = 1, 16 do
  counts[letters[a] .. letters[b] .. letters[c]] = 0
end end end
for _ = 1, 2000000 do
  seed = seed * 16807 % 2147483647
  local word = letters[seed % 16 + 1] .. letters[seed // 16 % 16 + 1] .. letters[seed // 256 % 16 + 1]
  local count = counts[word] + 1
  counts[word] = count
  if count > most then most = count end
end
print(most)

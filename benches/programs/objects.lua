local function plus(a, b) return {x = a.x + b.x, y = a.y + b.y} end
local function move(body)
  body.place = plus(body.place, body.speed)
  body.moves = body.moves + 1
end
local bodies, total = {}, 0
for i = 0, 99 do bodies[i + 1] = {place = {x = 0, y = 0}, speed = {x = i, y = 1}, moves = 0} end
for _ = 1, 20000 do
  for _, body in ipairs(bodies) do move(body) end
end
for _, body in ipairs(bodies) do total = total + body.place.x + body.place.y + body.moves end
print(total)

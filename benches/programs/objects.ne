# Makes, reads and changes containers, through a method and an overload.
function Point~add(a, b) do return (Point(x: a>>x + b>>x, y: a>>y + b>>y)) end
method move(self) do
    self>>place += self>>speed
    self>>moves++
end
bodies = []
for (i, 100) do
    bodies.append(Body(place: Point(x: 0, y: 0), speed: Point(x: i, y: 1), moves: 0))
end
for (turn, 20000) do
    foreach (body, bodies) do body.move() end
end
total = 0
foreach (body, bodies) do total += body>>place>>x + body>>place>>y + body>>moves end
print(total)

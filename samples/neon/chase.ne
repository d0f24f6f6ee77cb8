# Turtles that chase one another
# Each process runs after the next one, and reads where it is from
# a list that they all share.
import ("turtle")

turtles = 6  # 3..12
pace = 0.06  # 0.02..0.30

function chase(me) do
    local (prey)
    prey = spots[(me + 1) % turtles]
    while (distance(prey>>x, prey>>y) > 4) do
        hsv(360 * me / turtles + distance(0, 0) / 6, 0.65, 1)
        heading(towards(prey>>x, prey>>y))
        # Its line of sight, and then a step along it.
        save()
        width(0.4 + distance(0, 0) / 300)
        opacity(0.8)
        position(prey>>x, prey>>y)
        restore()
        forward(pace * distance(prey>>x, prey>>y))
        spots[me]>>x = xcor()
        spots[me]>>y = ycor()
    end
end

background("#0b1020")
width(2)
spots = listComp("i", 0, turtles, 1, "True", "Spot(x: 300 * cos(2 * pi * i / turtles), y: 300 * sin(2 * pi * i / turtles))")
for (i, turtles) do
    up()
    position(spots[i]>>x, spots[i]>>y)
    down()
    parallel chase(i)
end

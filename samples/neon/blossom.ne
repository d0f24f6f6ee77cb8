# A tree of processes
# Each branch is a process with a turtle of its own. Play the
# timeline to see them all grow at once.
import ("turtle")

levels = 10  # 1..13
spread = 24  # 5..60
curl = 7     # 0..20

function branch(length, level) do
    for (part, 4) do
        hsv(250 + 6 * level, 0.25, 0.45 + 0.04 * level)
        width(17 * 0.72 ** (level + part / 4))
        right(random(-curl, curl))
        forward(length / 4)
    end
    if (level < levels) then
        # A new process starts with a copy of this turtle,
        # wherever it is facing.
        left(random(0.5, 1.3) * spread)
        parallel branch(length * random(0.68, 0.86), level + 1)
        right(random(1.5, 2.1) * spread)
        parallel branch(length * random(0.68, 0.86), level + 1)
    else
        blossom()
    end
end

function blossom() do
    up()
    opacity(0.55)
    for (petal, 3) do
        right(random(0, 360))
        forward(random(2, 9))
        hsv(random(325, 375), random(0.15, 0.55), 1)
        dot(random(1.5, 5))
    end
end

background("#171430")
branch(120, 0)

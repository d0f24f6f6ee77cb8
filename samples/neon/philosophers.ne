# Dining philosophers
# Five sit at a round table, with one fork between each two.
# If each took the left fork first, all could wait for ever.
# So each takes both forks at once, or neither.

setAtomicTime(20)
names = ["Hypatia", "Zeno", "Simone", "Kant", "Laozi"]
forks = [True] * 5  # True while it lies on the table
meals = [0] * 5

function takeForks(left, right) do
    atomic
        if (not forks[left] or not forks[right]) then
            return (False)
        end
        forks[left] = False
        forks[right] = False
    end
    return (True)
end

function dine(seat) do
    local (right)
    right = (seat + 1) % 5
    for (course, 100) do
        await (takeForks(seat, right))
        assert(not forks[seat], not forks[right])
        meals[seat]++
        forks[seat] = True
        forks[right] = True
    end
    return ("done")
end

diners = listComp("seat", 0, 5, 1, "True", "parallel dine(seat)")
await (diners == ["done"] * 5)
for (seat, 5) do
    print(names[seat], "ate", meals[seat], "times.")
end

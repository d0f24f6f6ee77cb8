# Producer, consumer
# A baker fills a shelf that holds three loaves, while a customer
# empties it. Each waits when it cannot go on.

shelf = []
open = True

function bake(loaves) do
    for (loaf, 1, loaves + 1) do
        await (len(shelf) < 3)
        shelf.append(loaf)
        print("baked loaf", loaf, "  shelf:", shelf)
    end
    open = False
end

function buy() do
    local (bought)
    bought = 0
    while (True) do
        await (len(shelf) > 0 or not open)
        if (len(shelf) == 0) then return (bought) end
        print("                            sold loaf", shelf[0])
        shelf.remove(0)
        bought++
    end
end

sold = parallel buy()
parallel bake(7)
await (type(sold) != "Promise")
print(sold, "loaves were sold.")

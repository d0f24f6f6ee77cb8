# A race, mended
# Four cashiers each put 1000 coins in one till. Reading the till
# and writing it back are two steps, and another process may come
# between them.

setAtomicTime(25)  # short turns make it happen often

function addCoin() do
    local (seen)
    seen = till
    till = seen + 1
end

function careless() do
    for (i, 1000) do addCoin() end
    working--
end

function careful() do
    for (i, 1000) do
        # No other process runs until this block ends.
        atomic addCoin() end
    end
    working--
end

function day(cashier) do
    till = 0
    working = 4
    for (i, 4) do parallel cashier() end
    await (working == 0)
    return (till)
end

if (day(careless) < 4000) then
    print("Without atomic, coins go missing.")
end
print("With atomic, the till holds", day(careful), "coins.")

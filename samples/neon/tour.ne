# A tour of Neon
# Conditions and results go in brackets, and `end` closes a block.

function greet(name, greeting := "Hello") do
    return (greeting + ", " + name + "!")
end
print(greet("Ada"), greet("Zoé", greeting := "Salut"))

# x.f(y) is another way to write f(x, y).
squares = listComp("n", 1, 8, 1, "n % 2 == 1", "n * n")
squares.append(81)
print(squares, "has", squares.len(), "items")

# A container has named fields, which >> reads.
kettle = Kettle(litres: 1.5, degrees: 20)

# A method can change the variable, item or field it is called on.
method heat(degrees) do degrees += 40 end
kettle>>degrees.heat()
print(kettle)

try
    print(squares[99])
except (OutOfRange) do
    print("There is no item 99.")
end

# `parallel` gives a promise, which turns into the result.
function sum(stop) do
    local (total)
    total = 0
    for (i, 1, stop + 1) do total += i end
    return (total)
end
answer = parallel sum(100000)
print("At first:", answer)
await (type(answer) != "Promise")
print("Then:", answer)

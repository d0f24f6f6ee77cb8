# Multiplies two matrices made of nested lists.
n = 200
function filled(step) do
    return (listComp("i", 0, n, 1, "True", "listComp('j', 0, n, 1, 'True', '(i * step + j) % 10')"))
end
a = filled(3)
b = filled(7)
total = 0
for (i, n) do
    for (j, n) do
        sum = 0
        for (k, n) do sum += a[i][k] * b[k][j] end
        total += sum
    end
end
print(total)

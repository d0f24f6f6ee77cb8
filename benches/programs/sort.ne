# Quicksort, written in the language.
function sort(items, low, high) do
    if (low >= high) then return () end
    local (pivot, i, j)
    pivot = items[(low + high) // 2]
    i = low; j = high
    while (i <= j) do
        while (items[i] < pivot) do i++ end
        while (items[j] > pivot) do j-- end
        if (i <= j) then
            items[i] <-> items[j]
            i++; j--
        end
    end
    sort(items, low, j)
    sort(items, i, high)
end
numbers = []
seed = 1
for (k, 500000) do
    seed = seed * 16807 % 2147483647
    numbers.append(seed)
end
sort(numbers, 0, 499999)
print(numbers[250000])

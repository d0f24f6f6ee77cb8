def sort(items, low, high):
    if low >= high:
        return
    pivot, i, j = items[(low + high) // 2], low, high
    while i <= j:
        while items[i] < pivot:
            i += 1
        while items[j] > pivot:
            j -= 1
        if i <= j:
            items[i], items[j] = items[j], items[i]
            i, j = i + 1, j - 1
    sort(items, low, j)
    sort(items, i, high)


def main():
    numbers, seed = [], 1
    for _ in range(500000):
        seed = seed * 16807 % 2147483647
        numbers.append(seed)
    sort(numbers, 0, 499999)
    print(numbers[250000])


main()

def main():
    letters, counts, seed, most = "abcdefghijklmnop", {}, 1, 0
    for a in letters:
        for b in letters:
            for c in letters:
                counts[a + b + c] = 0
    for _ in range(2000000):
        seed = seed * 16807 % 2147483647
        word = letters[seed % 16] + letters[seed // 16 % 16] + letters[seed // 256 % 16]
        count = counts[word] + 1
        counts[word] = count
        if count > most:
            most = count
    print(most)


main()

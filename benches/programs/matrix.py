def main(n=200):
    a, b = ([[(i * step + j) % 10 for j in range(n)] for i in range(n)] for step in (3, 7))
    total = 0
    for i in range(n):
        for j in range(n):
            sum = 0
            for k in range(n):
                sum += a[i][k] * b[k][j]
            total += sum
    print(total)


main()

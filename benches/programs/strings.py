def main():
    found = 0
    for round in range(40):
        text = ""
        for i in range(50000):
            if i % 7 == 0:
                text = text + "é"
            else:
                text = text + "ab"
        for i in range(len(text)):
            if text[i] == "é":
                found += 1
    print(found)


main()

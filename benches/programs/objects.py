class Point:
    def __init__(self, x, y):
        self.x, self.y = x, y

    def plus(self, other):
        return Point(self.x + other.x, self.y + other.y)


class Body:
    def __init__(self, place, speed):
        self.place, self.speed, self.moves = place, speed, 0

    def move(self):
        self.place = self.place.plus(self.speed)
        self.moves += 1


def main():
    bodies = [Body(Point(0, 0), Point(i, 1)) for i in range(100)]
    for _ in range(20000):
        for body in bodies:
            body.move()
    print(sum(body.place.x + body.place.y + body.moves for body in bodies))


main()

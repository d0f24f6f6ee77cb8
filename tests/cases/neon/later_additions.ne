print(Pi == pi, UndefinedObject == UndefinedVariable, FileSystemError, NotImplemented)
print(3 is Integer, 3.5 is Integer, 3.5 is Real, "a" is String, len is BuiltInFunction, Box(v: 1) is Box)
is = 4
print(is is Number, type([]) == List, type(len) == BuiltInFunction)
define (UP, DOWN)
kept = UP
define (UP)
print(UP, type(UP), UP == DOWN, UP == kept)
function define(x) do print("own", x) end
define (is)
print(format("<> and <>", "a", [1, "b"]), bin(10), hex(-255), int("7.9 m"))
print(reverse([1, [2, 3]]), index("déjà vu", "vu"), hash([0, "a"]) == hash([-0, "a"]), hash("a") == hash("b"))
print("two
lines")
function Box~call(box, arguments) do return ([box>>v] + arguments) end
print(Box(v: 1)(2, 3))
if (False) { print("no") else print("braces") }

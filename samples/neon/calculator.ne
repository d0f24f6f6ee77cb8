# Calculator
# `eval` works out what you type, and `try` survives your slips.

function complain(text) do
    setColor("red")
    print(text)
    setColor("white")
end

print("Type a calculation, such as sqrt(2) * 10 or last + 1.")
print("An empty line ends.")
last = 0
while (True) do
    line = input("? ")
    if (line == "") then break end
    try
        last = eval(line)
        setColor("green")
        print("=", last)
        setColor("white")
    except (SyntaxError) do
        complain("I cannot read that.")
    except (UndefinedVariable) do
        complain("I do not know one of those names.")
    except (DivisionByZero) do
        complain("That divides by zero.")
    except () do
        complain("That has no value.")
    end
end
print("Goodbye!")

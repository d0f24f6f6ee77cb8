# Appends to a string that is not ASCII, then reads it by index.
found = 0
for (turn, 40) do
    text = ""
    for (i, 50000) do
        if (i % 7 == 0) then text += "é" else text += "ab" end
    end
    for (i, len(text)) do
        if (text[i] == "é") then found++ end
    end
end
print(found)

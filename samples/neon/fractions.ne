# Exact fractions
# Functions named Ratio~something give the operators a meaning
# for the containers named Ratio.

function gcd(a, b) do
    if (b == 0) then return (abs(a)) end
    return (gcd(b, a % b))
end

function ratio(top, bottom := 1) do
    local (common)
    common = gcd(top, bottom)
    return (Ratio(top: top / common, bottom: bottom / common))
end

function Ratio~add(a, b) do
    return (ratio(a>>top * b>>bottom + b>>top * a>>bottom,
                  a>>bottom * b>>bottom))
end

function Ratio~mul(a, b) do
    return (ratio(a>>top * b>>top, a>>bottom * b>>bottom))
end

# For <, > and sorting.
function Ratio~comp(a, b) do
    return (a>>top * b>>bottom - b>>top * a>>bottom)
end

# For print: it writes the text itself.
function Ratio~repr(r) do output(r>>top, "/", r>>bottom) end

print(ratio(1, 6) + ratio(1, 3), "and", ratio(2, 3) * ratio(9, 10))

sum = ratio(0)
for (n, 1, 11) do sum += ratio(1, n) end
print("1 + 1/2 + ... + 1/10 =", sum)

# Every fraction between 0 and 1 with a bottom of 5 or less.
all = []
for (bottom, 2, 6) do
    for (top, 1, bottom) do
        ratio(top, bottom) -> next
        if (not next in all) then all.append(next) end
    end
end
all.sortAsc()
print(all)

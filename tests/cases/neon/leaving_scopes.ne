# However a scope is left, its locals go, and those of the scopes around it stay.
v = "global"
for (i, 3) do
    if (True) then
        local (v)
        v = i
        if (i == 0) then continue end
        break
    end
end
print(v)
function guarded() do
    try
        local (a)
        a = "outlives the try"
        foreach (v, [1]) do
            atomic
                if (True) then local (a); 1 // 0 end
            end
        end
    except () do
        print(a, v)
    end
end
guarded()
writeFile("case_scope.ne", "local (v)\nv = __name__\nif (True) then return () end\nv = 0")
function importer() do
    import ("case_scope")
    print(v, __name__)
end
importer()
print(v)
try import ("case_scope") except (IncorrectType) do print("no scope", __name__) end
method twice(n, by := 2) do i = 1; n *= by end
l = [1, 10]; i = 0
l[i].twice()
twice(by := 3, n := l[1])
n = 4
n.twice()
print(l, n)
try twice(5) except (IncorrectFunctionCall) do print("no place") end
for (x, 1, 0, -0.25) do output(x, " ") end
print(round(1234, -2), round(-0.0000001, 3), nbr(" -.5e1x"), nbr("0b11"), count("aaaa", "aa"))
break
print("not reached")

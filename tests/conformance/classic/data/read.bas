data 1, -2
read a, b c
print a, b, c
end
data +0x10

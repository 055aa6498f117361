remaining = 1: total = 2: format = 3: printer = 4: iffy = 5: to_do = 6
print remaining; total; format; printer; iffy; to_do

do
a = a + 1 : if a = 2 then exit
loop
for i = 1 to 5
if i = 3 then exit
next i
print a; i

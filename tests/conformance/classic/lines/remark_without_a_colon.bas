a = 2 rem two : a = 9
for i = 1 to a rem "open quote
print i; rem*held
next rem else
print rem
if a = 2 then print "y" rem else print "n"
if a = 2 rem nothing
read b rem
gosub 10 rem
end rem
10 print b : return rem
data 7 rem, 8

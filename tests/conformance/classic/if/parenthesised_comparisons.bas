a = 1 : b = 2
if (a = 1) and (b = 2) then print 1
if a = 1 or (b = 9 and a = 9) then print 2
if (a = 9 or b = 2) and a = 1 then print 3
if ((a > b)) then print 4
if (2 = b and 3) or a = 9 then print 5

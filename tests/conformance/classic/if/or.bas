for a = 0 to 1 : for b = 0 to 1
if a = 1 or b = 1 then print 1; else print 0;
next : next

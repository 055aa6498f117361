for a = 1 to 3
if a = 2 print "=";
if a <> 2 print "#";
if a < 2 print "<";
if a <= 2 print "[";
if a > 2 print ">";
if a >= 2 print "]";
print
next

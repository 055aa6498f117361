for i = 1 to 20 : dim a(40 + i), b(40) : next
print "ok"

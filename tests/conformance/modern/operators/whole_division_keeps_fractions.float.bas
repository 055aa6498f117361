x = 5.5: y = 7.6: tenth = 0.1
print x mod 2, -x mod 2, x mod -2, y \ 2, -y \ 2, 1 mod 0.25, 0.75 \ 0.5
print 1 \ tenth, 1 mod tenth, 370.5 mod 360, 2 ^ 70 mod 7
print x mod 0

print 1; 2, 3;
print tab(2); -4,
print
print 5

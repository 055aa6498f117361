for i = 1, 10
next

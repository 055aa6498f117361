10 on err gosub 30
20 A = 1 / 0
30 next

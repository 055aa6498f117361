n = 2
print "["; tab(n + 1); "]"; tab(0); tab(-4); "."

s = 3
for i = 7 downto 0 step s : print i; : next : print " "; s

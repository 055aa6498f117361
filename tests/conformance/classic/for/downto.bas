for i = 3 downto 1 : print i; : next : print " "; i

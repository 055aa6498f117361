for i = 32766 to 32767 : print i : next
for i = -32767 downto -32768 : print i : next

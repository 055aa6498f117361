for i = 10 downto 1
next

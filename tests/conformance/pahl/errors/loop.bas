10 loop

10 B = 1 : ? peek(@B + 3) : poke @B + 3, 64 : ? B

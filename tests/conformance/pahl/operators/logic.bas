10 ? 3 and 6 : ? 3 or 8 : ? 3 xor 6 : ? not(0)

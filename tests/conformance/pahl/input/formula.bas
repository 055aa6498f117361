10 B = 3 : input# A : ? A

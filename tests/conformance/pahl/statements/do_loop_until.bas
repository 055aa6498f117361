10 do : inc A : loop until A = 3 : ? A

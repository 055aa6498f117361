for t = 1 to 0 step -1e-17: n += 1: next

10 for A = 1 to 0 step (-.5) : ? A : next

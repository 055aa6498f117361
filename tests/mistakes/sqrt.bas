print sqrt(2)

print sqr(-1)

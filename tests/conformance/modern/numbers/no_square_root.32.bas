print sqr(4)

print sqr(16), sin(0), cos(0), tan(0), round(atn(1) * 400), exp(0), round(log(100) * 100)

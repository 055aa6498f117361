print adc(3)

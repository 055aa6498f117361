print adc(4)

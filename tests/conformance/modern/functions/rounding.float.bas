print int(-2.5), fix(-2.5), round(-2.5), int(2.7), round(2.5), round(2.4)

a = half("1")

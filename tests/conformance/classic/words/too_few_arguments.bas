a = half()

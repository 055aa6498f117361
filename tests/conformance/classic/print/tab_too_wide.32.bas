print tab(32768)

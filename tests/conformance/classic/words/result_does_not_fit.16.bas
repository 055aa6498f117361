print call("h", 255, 255)

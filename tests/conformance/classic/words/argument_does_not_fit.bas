print call("h", 256)

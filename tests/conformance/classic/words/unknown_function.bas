a = call("third", 9)

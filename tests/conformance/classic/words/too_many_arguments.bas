a = call("half", 1, 2)

print call("half", 9), call("HALF", call("half", 40)) + 1

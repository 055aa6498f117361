call("keep", 3) : call("half", 1) : print level

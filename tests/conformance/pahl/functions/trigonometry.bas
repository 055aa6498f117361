10 ? sin(pi / 6) : ? cos(0) : ? tan(pi / 4) : ? atn(1) : ? sin(-1)

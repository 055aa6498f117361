10 ? lg(e) : ? log(1000) : ? sqr(2)

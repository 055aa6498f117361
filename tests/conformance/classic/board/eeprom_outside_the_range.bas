epoke(256) = 1

epoke(0) = 256

print 1e21, 1.5e-7, -0

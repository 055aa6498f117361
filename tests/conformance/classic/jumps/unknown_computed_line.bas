10 print 1
20 goto a + 15

for i = 1 to 3
  try: exit for: catch: print "never": end try
next
print 1 / 0

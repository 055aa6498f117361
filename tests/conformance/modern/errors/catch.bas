try
  print "before"
  print 1 / 0
  print "never"
catch
  print err
end try
print "after"

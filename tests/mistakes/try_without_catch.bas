try
  print 1
end try

try
  print 1
catch problem
end try

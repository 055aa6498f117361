for i = 1 to 6
  n = -1
  try
    input n
  catch
    print err;
  end try
  print " "; n
next

try
  try: error "inner": catch: error err$ + " again": end try
catch
  print err$
end try

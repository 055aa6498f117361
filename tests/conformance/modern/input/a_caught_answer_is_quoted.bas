try
  input n
catch
  print err$
end try

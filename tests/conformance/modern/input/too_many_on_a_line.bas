a = 7
try
  input a, b
catch
  print err, a
end try
input a, b

function twice(n)
  print 2 * n
end function

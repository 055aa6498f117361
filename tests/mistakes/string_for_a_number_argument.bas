function twice(n)
  return 2 * n
end function
print twice("4")

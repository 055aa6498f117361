function fibonacci(n)
  if n < 2 then return n
  return fibonacci(n - 1) + fibonacci(n - 2)
end function
print fibonacci(15)

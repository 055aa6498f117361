function is_even(n)
  return n = 0 or is_odd(n - 1)
end function
function is_odd(n)
  return n <> 0 and is_even(n - 1)
end function
print is_even(10), is_even(7)

function counted()
  calls += 1
  return calls
end function
print counted(); counted()

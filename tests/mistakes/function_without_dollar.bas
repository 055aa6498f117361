function greeting()
  return "hello"
end function

function abs(number)
  return 7
end function
len = 2
print abs(-1), len

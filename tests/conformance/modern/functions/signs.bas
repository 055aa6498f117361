a = -4
print abs(a), abs(4), sgn(a), sgn(0), sgn(9)

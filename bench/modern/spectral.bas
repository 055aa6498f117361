option modern
' The spectral norm of an endless matrix, by the power method.
const LAST = 499

function entry(row, column)
  diagonal = row + column
  return 1 / (diagonal * (diagonal + 1) / 2 + row + 1)
end function

sub multiply(source(), product(), is_transposed)
  for i = 0 to LAST
    sum = 0
    if is_transposed then
      for j = 0 to LAST : sum += entry(j, i) * source(j) : next
    else
      for j = 0 to LAST : sum += entry(i, j) * source(j) : next
    end if
    product(i) = sum
  next
end sub

dim u(LAST), v(LAST), between(LAST)
for i = 0 to LAST : u(i) = 1 : next
for pass = 1 to 10
  multiply u(), between(), false : multiply between(), v(), true
  multiply v(), between(), false : multiply between(), u(), true
next
for i = 0 to LAST
  uv += u(i) * v(i) : vv += v(i) * v(i)
next
print int(sqr(uv / vv) * 1000000000)

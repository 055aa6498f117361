' A global lasts from one order to the next.
dim orders

sub apply
  orders += 1
  if orders mod 3 = 0 then grant 10 percent because "order number " + str$(orders)
end sub

sub pay(amount)
  tip = amount / 10
  print amount
end sub

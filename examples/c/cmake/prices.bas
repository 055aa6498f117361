' Of each dozen, two are free.
function price(article$, count)
  paid = count - 2 * (count \ 12)
  return paid * list_price(article$) * (1 + tax)
end function

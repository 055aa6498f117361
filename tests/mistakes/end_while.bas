while n < 3
  n += 1
end while

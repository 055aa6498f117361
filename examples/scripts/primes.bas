rem The primes below 50, by the sieve of Eratosthenes.
n = 50
dim c(n)
for i = 2 to n - 1
  if c(i) = 0 then print i, : gosub 100
next i
print
end

100 if i * i < n then for k = i * i to n - 1 step i : c(k) = 1 : next k
return

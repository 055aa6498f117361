sub down(n)
  dim scratch(9)
  if n = 0 then error "bottom"
  down n - 1
end sub
for i = 1 to 20
  try: down 3: catch: caught += 1: end try
next
print caught

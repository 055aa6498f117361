sub work
  dim scratch(60)
  scratch(60) += 1
  if scratch(60) > 1 then print "stale"
end sub
for i = 1 to 50: work: next
print "done"

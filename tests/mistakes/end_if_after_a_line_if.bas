a = 1
if a then print "yes"
end if

print 1
end
print 2

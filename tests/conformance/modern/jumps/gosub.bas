gosub greet: gosub greet
end
greet: print "hi": return

print "If : else rem 1, Größe"

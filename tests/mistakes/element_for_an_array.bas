sub show(values())
end sub
dim scores(5)
show scores(0)

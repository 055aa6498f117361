print h(256)

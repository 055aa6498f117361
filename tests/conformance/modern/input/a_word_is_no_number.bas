input age
print age

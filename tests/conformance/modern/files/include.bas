include "shapes"
include "shapes"
print square(SIDES)

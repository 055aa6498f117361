input who$, age, place$
print who$; "|"; age; "|"; place$

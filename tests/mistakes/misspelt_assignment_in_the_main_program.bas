dim discount
discont = 5
print discount

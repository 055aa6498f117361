gosub "divide"

end 5

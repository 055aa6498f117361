10 forN=1to3:printN;:next

gosub "triple"

10 input A : input $1 : ? A * 2; : ? $1

10 input bin A : input hex B : ? A : ? B

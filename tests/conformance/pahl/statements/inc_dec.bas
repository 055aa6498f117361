10 inc A : inc A : dec B : ? A : ? B

shared total

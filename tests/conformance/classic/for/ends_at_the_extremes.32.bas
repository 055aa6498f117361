for i = 2147483640 to 2147483647 step 5 : print i : next

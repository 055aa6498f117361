print rand(9), rand(999), rand(32767), rand(0)

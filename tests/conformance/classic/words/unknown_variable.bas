vpoke("half") = 1

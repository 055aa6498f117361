data New York, 8

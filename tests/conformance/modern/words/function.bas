print half(9), half 8, h(3), h(3, 2), width("four")

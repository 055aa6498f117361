print width("four"), call("width", ""), width("a") + width("bc")

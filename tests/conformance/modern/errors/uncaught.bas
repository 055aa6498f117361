error "too hot"

10 save

\ The workshop of production.lp has promised more than it can make.
Maximize
 profit: 45 chairs + 80 tables + 50 shelves
Subject To
 timber:    2 chairs + 5 tables + 4 shelves <= 110
 joinery:   3 chairs + 4 tables + 3 shelves <= 116
 finishing:   chairs + 2 tables + 2 shelves <= 60
 contract:    tables + shelves >= 20
 sets:        chairs - 4 tables >= 0
Bounds
 shelves <= 12
End

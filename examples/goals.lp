\ The workshop first wants its profit, give or take 2%, then the least joinery,
\ and then as many shelves as that allows.
Maximize multi-objectives
 profit: Priority=3 RelTol=0.02
  45 chairs + 80 tables + 50 shelves
 effort: Priority=2 Weight=-1
  3 chairs + 4 tables + 3 shelves
 variety: Priority=1
  shelves
Subject To
 timber:    2 chairs + 5 tables + 4 shelves <= 110
 joinery:   3 chairs + 4 tables + 3 shelves <= 116
 finishing:   chairs + 2 tables + 2 shelves <= 60
End

\ A workshop plans one week. Each row is a resource, with the hours or
\ square metres that one piece of furniture takes.
Maximize
 profit: 45 chairs + 80 tables + 50 shelves
Subject To
 timber:    2 chairs + 5 tables + 4 shelves <= 110
 joinery:   3 chairs + 4 tables + 3 shelves <= 116
 finishing:   chairs + 2 tables + 2 shelves <= 60
End

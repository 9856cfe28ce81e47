* Two mills supply three bakeries. A column is the tonnes of flour on one route.
NAME          transport
ROWS
 N  freight
 L  north
 L  south
 G  ashby
 G  brook
 G  crail
COLUMNS
    n_ashby   freight   4              north     1
    n_ashby   ashby     1
    n_brook   freight   6              north     1
    n_brook   brook     1
    n_crail   freight   9              north     1
    n_crail   crail     1
    s_ashby   freight   7              south     1
    s_ashby   ashby     1
    s_brook   freight   8              south     1
    s_brook   brook     1
    s_crail   freight   5              south     1
    s_crail   crail     1
RHS
    tonnes    north     50             south     70
    tonnes    ashby     35             brook     40
    tonnes    crail     30
ENDATA

\ The cheapest day's food, in portions, that meets three needs. The figures
\ are made up.
Minimize
 cost: 0.4 oats + 0.9 lentils + 1.1 yoghurt + 0.7 apples
Subject To
 energy:  2000 <= 300 oats + 250 lentils + 150 yoghurt + 100 apples <= 2400
 protein: 10 oats + 20 lentils + 10 yoghurt >= 85
 calcium: 50 oats + 40 lentils + 300 yoghurt + 10 apples >= 900
Bounds
 oats <= 4
 apples >= 1
End

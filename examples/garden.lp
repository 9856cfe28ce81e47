\ Beds of beans and of squash share land, water and hours of work.
Maximize
 harvest: 5 beans + 4 squash
Subject To
 land:    beans +   squash <= 8
 water: 2 beans + 5 squash <= 33
 hours: 5 beans + 2 squash <= 30
End

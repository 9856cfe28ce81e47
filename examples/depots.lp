\ Which depots to open, and how many lorries to run from each.
Minimize
 cost: 900 north + 700 south + 120 north_lorries + 150 south_lorries
Subject To
 demand: 8 north_lorries + 7 south_lorries >= 45
 north_yard: north_lorries - 5 north <= 0
 south_yard: south_lorries - 7 south <= 0
General
 north_lorries south_lorries
Binary
 north south
End

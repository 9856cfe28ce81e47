\ Presolve logs every kind of record for this model.
Maximize
 gain: - 2 x - 3 y - 4 z + f1 + 5 f2 - d - m1 - 2 m2 + p - k + 7
Subject To
 c1: 3 x + y + 2 z >= 7
 c2: x + 4 y + z >= 6
 c3: 2 x + y + 5 z >= 8
 twin: 1.5 x + 0.5 y + z >= 4.5
 force: f1 + 2 f2 <= 0
 cover: c + x - y >= 4
 pair: 2 d - x = 1
 other: d + y + z <= 9
 ma: m1 + 2 m2 + x >= 5
 mb: 2 m1 + 4 m2 - y <= 6
 pin: p + x + y <= 9
 wide: -5 <= x + z + k <= 8
Bounds
 d <= 4
 m1 <= 1
 m2 <= 1
 k = 1
End

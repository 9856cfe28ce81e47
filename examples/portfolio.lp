\ Split a fund among four assets, at the least variance that earns 5%.
Minimize
 variance: [ 0.005 bonds^2 + 0.08 shares^2 + 0.04 property^2 + 0.18 startups^2
           + 0.04 shares * property + 0.2 shares * startups + 0.08 property * startups ] / 2
Subject To
 fund:   bonds + shares + property + startups = 1
 return: 2 bonds + 8 shares + 6 property + 9 startups >= 5
End

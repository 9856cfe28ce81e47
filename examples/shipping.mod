# Ship flour from mills to bakeries at the least cost. The data are in shipping.dat.
set MILLS;
set BAKERIES;
param supply{MILLS} >= 0;
param demand{BAKERIES} >= 0;
param cost{MILLS, BAKERIES};

var ship{MILLS, BAKERIES} >= 0;

minimize total: sum{m in MILLS, b in BAKERIES} cost[m,b] * ship[m,b];
s.t. mill{m in MILLS}: sum{b in BAKERIES} ship[m,b] <= supply[m];
s.t. bakery{b in BAKERIES}: sum{m in MILLS} ship[m,b] >= demand[b];

solve;
printf{m in MILLS, b in BAKERIES: ship[m,b] > 0} "%s sends %g t to %s\n", m, ship[m,b], b;
end;

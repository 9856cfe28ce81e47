\ A dealer can buy and sell any amount: the model lacks a limit on demand.
Maximize
 margin: 7 sold - 5 bought - stored
Subject To
 stock:  bought - sold - stored = 0
 supply: bought >= 10
Bounds
 stored <= 40
End

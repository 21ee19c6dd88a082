a,b,c
0
0

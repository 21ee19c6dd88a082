a,b,c
0
a^3*b+b^3*c+c^3*a

x0,x1,x2,x3
0
x0*x3-x1*x2

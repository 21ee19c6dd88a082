# K_1 of example 6.3
x1,x2,x3
0
x1*x3^3,
x1^5-x2^2*x3^3,
x1*x2^2,
x3^6

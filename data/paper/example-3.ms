# Example 6.3
x0,x1,x2,x3
0
x0^4,
x0^3*x1,
x0^2*x1^2+x0*x3^3,
x0*x1*x2^2+x1^4,
x1*x3^3

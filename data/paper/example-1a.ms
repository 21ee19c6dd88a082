# Example 6.1 (A)
x0,x1,x2,x3,x4
0
x0^4+x1^2*x2^2,
x0^2*x1-x3^3,
x2^2-x3^2,
x0*x2+x4^2

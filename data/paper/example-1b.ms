# Example 6.1 (B)
x0,x1,x2,x3,x4
0
x0^4+x0*x1^3,
x0^3*x1+x1^4+x3^4,
x0^2*x2+x4^3,
x2^2

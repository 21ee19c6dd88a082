v,w,x,y,z
0
v^2*w+v*x*y+v*z^2+w^3+x^3+y^3+z^3+w*x*z

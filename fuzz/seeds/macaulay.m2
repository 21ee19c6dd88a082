kk=ZZ/101 -- a comment
R=kk[a..c,x_(0,0)..x_(1,2),vars(4..5),MonomialOrder=>Lex]
M=genericMatrix(R,a,2,2)|matrix{{2a^2,R_1},{x_(0,1),1/2}}
L={a..c}; use R; print dim R
I=minors(2,M)+(ideal(M_(0,1),L#0))^2*ideal vars R+det genericSkewMatrix(R,4)
J=ideal genericSymmetricMatrix(R,2)

g = i -> (K := i; K = 1); for i to 2 do h_i = g i; /// text ///
K = ideal"ab-1/2c2,x[0,1]" + pfaffians(2, genericSkewMatrix(R,3)) + ideal jacobian ideal M_{0}

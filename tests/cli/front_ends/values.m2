-- Prints `ok` for each value of Conelift.m2 that Macaulay2's own algorithms confirm.
needsPackage("Conelift", FileName => "Conelift.m2");

confirm = holds -> print if holds then "ok" else "wrong";

geometry = R -> (
    cubic := minors(2, matrix {{R_0,R_1,R_2}, {R_1,R_2,R_3}});
    chord := ideal(R_1, R_2);
    found := coneliftPei(cubic, {1,0,0,1});
    confirm(#found == 3 and found#1 == chord and found#2 == 1);
    confirm(first coneliftPei(cubic, chord + ideal(R_0-R_3)) == found#0);
    confirm(coneliftProject(cubic, {0,1_R,0,0_(coefficientRing R)}) == eliminate(cubic, R_1));
    confirm(coneliftProject(cubic, {{0,1,0,0}, {0,0,1,0}}) == 0);
    found = coneliftSecants(cubic, {1,0,0,1});
    confirm(#found == 2 and found#0#1 == cubic and found#1#0 == chord);
    confirm(last coneliftSecants(cubic, {1,0,0,1}, 2) == chord + ideal(R_0*R_3));
    confirm(first coneliftSecants(cubic, {1,0,0,1}, 5) == 1);
    confirm(coneliftRadical(cubic^2) == cubic);
    (chain, f) := coneliftPei(cubic, {-1/5,3,0,1}, TargetRing => true);
    confirm(#chain == 3 and chain#0 == preimage(f, cubic));
    (K, g) := coneliftProject(cubic, {-1/5,3,0,1}, TargetRing => true);
    confirm(K == preimage(g, cubic)));

bases = R -> (
    affine := ideal(R_0^2+R_1*R_2-1, R_0*R_1-1/5_(coefficientRing R)*R_2^2, R_1^3-R_0);
    monic := G -> set apply(flatten entries G, g -> g // leadCoefficient g);
    confirm(monic gens coneliftGb affine === monic gens gb affine);
    confirm(coneliftGb ideal 0_R == 0));

-- Globals with the names that conelift's answers use.
p = 1; y0 = 2; clIdeal = "mine";

rings = {
    QQ[a,b,c,d],
    ZZ/32003[z_3,z_2,z_1,z_0, MonomialOrder => Lex],
    ZZ/2[I,x',answer,folder, MonomialOrder => {1,3}],
    QQ[y_1,y_0,m_(1,2),clSource, MonomialOrder => {2,2}]};
scan(rings, R -> (geometry R; bases R));
geometry(QQ[a,b,c,d, MonomialOrder => GLex]);
confirm(p === 1 and y0 === 2 and clIdeal === "mine");

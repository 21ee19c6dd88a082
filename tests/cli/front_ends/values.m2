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

further = R -> (
    K := coefficientRing R;
    cubic := minors(2, matrix {{R_0,R_1,R_2}, {R_1,R_2,R_3}});
    chord := ideal(R_1, R_2);
    confirm(chord == first coneliftSecants(cubic, {1,0,0,1}, 2,
        ThreadCount => 1, TimeLimit => 300, MemoryLimit => "4G", Verify => false));
    nodal := coneliftProject(cubic, {2,0,0,1});
    confirm all({matrix {{2,0,0,1}}, matrix {{1}, {0}, {0}, {1/2}}, vector {2_K,0,0,1}, matrix {{2_R,0,0,1}},
        matrix {{R_1, R_2, R_0-2*R_3}}}, centre -> coneliftProject(cubic, centre) == nodal);
    confirm(coneliftProject(cubic, matrix {{0,1,0,0}, {0,0,1,0}}) == 0);
    confirm(#coneliftPei(cubic, {1,0,0,1}, 1) == 2 and #coneliftPei(cubic, "random", CentreSeed => 2) == 3);
    confirm(first first coneliftInnerSecants(cubic, {1,0,0,0}) == eliminate(cubic, R_0));
    confirm(coneliftLines(ideal(R_0*R_3-R_1*R_2), {1,0,0,0}) == ideal(R_3, R_1*R_2));
    confirm(#coneliftMultiple(cubic, {1,0,0,1}) == 2 and coneliftMultiple(cubic, {1,0,0,1}, 2) == chord);
    confirm(first coneliftMultiple(cubic, {1,0,0,1}, 3, TargetRing => true) == 1);
    confirm(coneliftFibre(cubic, {1,0,0,1}, {1,0,0,0}) == 2);
    confirm(coneliftFibreOver(cubic, ideal(R_1-R_2, R_0-R_3), {1,0,0,1}) == (1,1,0,1));
    sums := coneliftClever(ideal(R_0^2-R_2*R_3, R_1^2-R_2^2), {{1,0,0,0}, {0,1,0,0}});
    confirm(#sums == 3 and sums#1#1 == 0 and sums#2#0 == 1);
    confirm(coneliftJoin cubic == 0 and coneliftJoin(cubic, 1) == cubic);
    confirm(coneliftJoin(cubic, ideal(R_0, R_2, R_3)) == eliminate(cubic, R_1));
    thick := intersect(cubic, chord^2);
    confirm(coneliftSaturate(thick, chord) == (cubic, 2) and last coneliftSaturate(cubic * (ideal vars R)^3) == 3);
    sizes := coneliftHilbert cubic;
    confirm(apply({"dimension", "degree", "numerator", "polynomial"}, key -> toString sizes#key)
        == {"1", "3", "2*t+1", "3*t+1"});
    confirm(coneliftBetti thick === betti res thick);
    pair := ideal(R_0^2-R_1*R_2, R_0*R_1-R_2^2);
    least := first coneliftSaturate(pair, MinimalGenerators => true);
    confirm(numgens least == 2 and numColumns gens gb least == numColumns gens gb pair);
    confirm(coneliftComponents thick == {chord, cubic});
    confirm(#coneliftComponents(ideal 1_R, WithPoints => true) == 0 and coneliftComponents ideal 0_R == {0});
    three := ideal((R_0^2-2*R_1^2)*(R_0-3^50*R_1), R_2-2*R_1, R_3);
    found := coneliftComponents(intersect(three, chord), WithPoints => true);
    confirm(apply(found, entry -> #entry) == {1, 4, 4} and toString found#1#1 == "t" and degree found#2#1 == {2});
    vanishes := (P, f, v, d) -> (map(ring f, R, v / (c -> c // d))) gens P % f == 0;
    confirm(coneliftFibre(three, {0,0,0,1}, found#1#2) == 1 and vanishes replace(3, 1, found#2));
    found = coneliftComponents(three + ideal(5*R_1-1), WithPoints => true);
    confirm(#found == 2 and all(found, vanishes));
    f := map(R, K(monoid [Variables => 4]), {R_0^2, 3*R_1*R_2, 0, R_3^2});
    confirm(coneliftImage(cubic, f) == preimage(f, cubic) and coneliftImage f == kernel f);
    linear := coneliftImage(cubic, f vars source f, DegreeLimit => 1);
    confirm(linear == ideal (ring linear)_2));

-- Globals with the names that conelift's answers use.
p = 1; y0 = 2; clIdeal = "mine";

rings = {
    QQ[a,b,c,d],
    ZZ/32003[z_3,z_2,z_1,z_0, MonomialOrder => Lex],
    ZZ/2[I,x',answer,folder, MonomialOrder => {1,3}],
    QQ[y_1,y_0,m_(1,2),clSource, MonomialOrder => {2,2}],
    (GF 101)[a,b,c,d]};
scan(rings, R -> (geometry R; bases R));
geometry(QQ[a,b,c,d, MonomialOrder => GLex]);
scan({rings#0, rings#1, rings#4}, further);
confirm(degree coneliftMake("scroll", {1,2}) == 3);
confirm(p === 1 and y0 === 2 and clIdeal === "mine");

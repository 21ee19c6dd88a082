newPackage(
    "Conelift",
    Version => "0.1.0",
    Authors => {{Name => "the conelift developers"}},
    Headline => "projections, secants, images, radicals and Groebner bases by conelift",
    Keywords => {"Interfaces"},
    Configuration => {"program" => ""})

export {
    "coneliftPei", "coneliftProject", "coneliftSecants", "coneliftInnerSecants", "coneliftLines", "coneliftMultiple",
    "coneliftFibre", "coneliftFibreOver", "coneliftClever", "coneliftImage", "coneliftJoin", "coneliftGb",
    "coneliftRadical", "coneliftComponents", "coneliftSaturate", "coneliftHilbert", "coneliftBetti", "coneliftMake",
    "TargetRing", "WithPoints", "ThreadCount", "TimeLimit", "MemoryLimit", "CentreSeed"}
exportMutable {"coneliftProgram"}

coneliftProgram = first select(
    {(options Conelift).Configuration#"program", getenv "CONELIFT", "conelift"}, name -> name != "")

refuse = reason -> error("conelift: " | reason)

-- Rings

isPrimeField = K -> (
    instance(K, QuotientRing) and ambient K === ZZ and isPrime char K or instance(K, GaloisField) and K.order == char K)

checkRing = R -> (
    if not instance(R, PolynomialRing) then refuse "the ring must be a polynomial ring, and not a quotient ring";
    K := coefficientRing R;
    if K =!= QQ and not isPrimeField K then refuse "the coefficients must be QQ or a prime field, ZZ/p or GF p";
    if not isCommutative R or (options R).WeylAlgebra =!= {} then refuse "the ring must be commutative";
    if numgens R == 0 then refuse "the ring must have a variable";
    if (options R).Inverses or any(gens R, x -> x < 1_R) then refuse "the monomial order must be global";
    R)

checkGrading = R -> (
    if any(degrees checkRing R, d -> d != {1}) then refuse "all variables must have degree 1";
    R)

-- conelift's name for the monomial order, or null if it has none.
orderName = R -> (
    blocks := select(toList (options R).MonomialOrder, b -> b#0 =!= MonomialSize and b#0 =!= Position);
    blocks = select(blocks, b -> b#1 =!= {} and b#1 =!= 0);
    plain := all(blocks, b -> b#0 === GRevLex and all(b#1, weight -> weight == 1));
    if plain and #blocks == 1 then "grevlex"
    else if plain and #blocks == 2 then "elim:" | toString(#(blocks#0#1))
    else if all(blocks, b -> b#0 === Lex) then "lex")

indexedRing = (K, count, name) -> K(monoid [Variables => count, VariableBaseName => getSymbol name])

-- Takes an ideal to a ring with as many variables, by their positions.
moved = (R, I) -> (map(R, ring I, gens R)) I

commas = items -> demark(", ", toString \ items)

-- An element of GF p prints as a power of a generator, so it is written by its integer.
plainNumber = c -> if instance(c, ZZ) or instance(c, QQ) then c else lift(c, ZZ)

-- Elements of R in the variables p_0, p_1, ..., so that conelift never sees the caller's names.
neutralText = (R, polynomials) -> (
    K := coefficientRing R;
    S := (if instance(K, GaloisField) then ZZ/(char K) else K)(monoid [Variables => numgens R]);
    copy := if instance(K, GaloisField)
    then f -> 0_S + sum(listForm f, (powers, c) -> plainNumber c * S_powers)
    else map(S, R, gens S);
    if #polynomials == 0 then "0" else commas apply(polynomials, f -> copy f))

idealText = (R, I) -> (
    if ring I =!= R then refuse "all ideals must be in the ring of the problem";
    neutralText(R, I_*))

-- Centres

coordinates = (R, point) -> (
    K := coefficientRing R;
    commas apply(point, c -> plainNumber (
        if instance(c, ZZ) or instance(c, QQ) or instance(c, K) then c
        else if instance(class c, PolynomialRing) and coefficientRing class c === K and liftable(c, K) then lift(c, K)
        else refuse "the coordinates of a centre must be in the coefficient field")))

-- A matrix of constants has a point in each row, or else in each column. Any other has the equations of a centre.
ofMatrix = (R, M) -> (
    if ring M === R and not all(flatten entries M, c -> liftable(c, coefficientRing R)) then {ideal M}
    else if numColumns M == numgens R then entries M
    else if numRows M == numgens R then entries transpose M
    else refuse("a matrix of centres needs a row or a column for each of the " | toString numgens R | " variables"))

centreTypes = {List, Ideal, Matrix, Vector, String}

-- The flags of one centre, or of a list of them.
centreFlags = (R, centre) -> (
    if instance(centre, Ideal) then {"--centre-ideal=" | idealText(R, centre)}
    else if instance(centre, Matrix) then flatten apply(ofMatrix(R, centre), c -> centreFlags(R, c))
    else if instance(centre, Vector) then centreFlags(R, entries centre)
    else if instance(centre, String) and match("^random", centre) then {"--centre=" | centre}
    else if not instance(centre, List) then refuse "a centre is a list of coordinates, a matrix, an ideal or \"random\""
    else if #centre > 0 and any(centreTypes, T -> instance(first centre, T))
    then flatten apply(centre, c -> centreFlags(R, c))
    else {"--centre=" | coordinates(R, centre)})

-- Running the program

running = {ThreadCount => null, TimeLimit => null, MemoryLimit => null, Verify => true}
listing = running | {MinimalGenerators => false}
centred = listing | {CentreSeed => null}
projecting = centred | {TargetRing => false}

isSet = (o, name) -> o#?name and (
    if not instance(o#name, Boolean) then refuse(toString name | " must be true or false") else o#name)

optionFlags = o -> (
    named := {ThreadCount => "--threads=", TimeLimit => "--time-limit=", MemoryLimit => "--memory-limit=",
        CentreSeed => "--seed=", DegreeLimit => "--up-to="};
    (for pair in named list if o#?(pair#0) and o#(pair#0) =!= null then pair#1 | toString o#(pair#0) else continue)
    | (if isSet(o, Verify) then {} else {"--no-verify"})
    | (if isSet(o, MinimalGenerators) then {"--minimal"} else {}))

-- One word for the shell, whatever the text holds.
quoted = text -> "'" | demark("'\\''", separate("'", text)) | "'"

-- What conelift writes for these words. The first of the inputs is its file, and a second that of --with.
output = (words, inputs) -> (
    if not instance(coneliftProgram, String) then refuse "coneliftProgram must be a string";
    if run("path=$(command -v -- " | quoted coneliftProgram | ") && case $path in */*) test -x \"$path\"; esac") != 0
    then refuse concatenate(
        "the program `", coneliftProgram, "` was not found. Install conelift with pip or cargo, and have it on the ",
        "PATH, or give its path in the string coneliftProgram or the environment variable CONELIFT");
    for word in words do if #word >= 131072 then refuse concatenate(
        "the text for ", first separate("=", word), " is past the 128 kB that an argument of a program may have");
    folder := first lines get "!folder=$(mktemp -d) && cd -- \"$folder\" && pwd || echo failed";
    if folder#0 != "/" then refuse "cannot make a temporary folder";
    place := quoted folder;
    scan(#inputs, i -> (folder | "/" | toString i | ".ms") << inputs#i << close);
    (folder | "/run") << concatenate(
        "exec ", demark(" ", quoted \ prepend(coneliftProgram, words)), " --format=m2",
        if #inputs > 0 then (" -q --input-format=plain - <", place, "/0.ms"),
        if #inputs > 1 then (" --with ", place, "/1.ms")) << close;
    exitStatus := run concatenate("sh ", place, "/run >", place, "/out 2>", place, "/err");
    (statements, message) := (get(folder | "/out"), get(folder | "/err"));
    run("rm -rf -- " | place);
    if exitStatus != 0 then error("conelift failed: " | message);
    statements)

-- The values that statements bind, by name. They run in a dictionary of their own, and bind none of the caller's symbols.
evaluated = statements -> (
    saved := dictionaryPath;
    private := new Dictionary;
    dictionaryPath = {private, Core.Dictionary, OutputDictionary};
    loaded := try (value statements; true) else false;
    dictionaryPath = saved;
    hashTable if loaded then apply(pairs private, (name, s) -> name => value s) else {})

-- The answer for a list of one or two ideals.
answerOf = (ideals, words, o) -> (
    R := ring first ideals;
    header := concatenate(neutralText(R, gens R), newline, toString char R, newline);
    answer := evaluated output(words | optionFlags o, apply(ideals, I -> header | idealText(R, I) | newline));
    if not answer#?"clProved" or o.Verify and answer#"clProved" =!= true then refuse "the program gave no proved answer";
    answer)

-- Takes the ideals of an answer to R. If they are bases in its order, gb does not compute them again.
taken = (R, order, o, found) -> (
    if instance(found, List) then return apply(found, item -> taken(R, order, o, item));
    G := ideal compress gens moved(R, found);
    if order === orderName R and not isSet(o, MinimalGenerators) then forceGB gens G;
    G)

inRing = (ideals, words, o) -> taken(ring first ideals, "grevlex", o, (answerOf(ideals, words, o))#"clIdeal")

-- The functions

-- Gives a function a method for each kind of centre, with and without a last ZZ if there is a flag for it.
atCentres = (f, countFlag, work) -> scan(centreTypes, T -> (
    flags := (I, centres) -> centreFlags(checkGrading ring I, centres);
    installMethod(f, Ideal, T, o -> (I, centres) -> work(I, flags(I, centres), false, o));
    if countFlag =!= null then installMethod(f, Ideal, T, ZZ,
        o -> (I, centres, k) -> work(I, append(flags(I, centres), countFlag | toString k), true, o))))

-- `part` picks ideals from the answer, given the ring that they are in.
projection = (I, words, o, part) -> (
    R := ring I;
    if not isSet(o, TargetRing) then (
        extended := answerOf({I}, append(words, "--ambient"), o);
        return taken(R, "grevlex", o, part(extended, extended#"clSource")));
    answer := answerOf({I}, words, o);
    forms := (moved(R, answer#"clCoordinates"))_*;
    S := indexedRing(coefficientRing R, #forms, "y");
    (taken(S, "grevlex", o, part(answer, answer#"clTarget")), map(R, S, forms)))

coneliftPei = method(Options => projecting)
atCentres(coneliftPei, "-k", (I, flags, single, o) ->
    projection(I, {"pei"} | flags, o, (answer, S) -> answer#"clIdeals"))

coneliftProject = method(Options => projecting)
atCentres(coneliftProject, null, (I, flags, single, o) ->
    projection(I, {"project"} | flags, o, (answer, S) -> answer#"clIdeal"))

coneliftMultiple = method(Options => projecting)
atCentres(coneliftMultiple, "-k", (I, flags, single, o) -> projection(I, {"multiple"} | flags, o,
    (answer, S) -> if single then first append(answer#"clIdeals", ideal 1_S) else answer#"clIdeals"))

coneliftClever = method(Options => projecting)
atCentres(coneliftClever, null, (I, flags, single, o) ->
    projection(I, {"clever"} | flags, o, (answer, S) -> answer#"clTable"))

secants = (I, words, single, o) -> (
    (R, answer) := (ring I, answerOf({I}, words, o));
    found := apply(answer#"clCones", answer#"clLoci", (C, L) -> toSequence taken(R, "grevlex", o, {C, L}));
    if single then first append(found, (ideal 1_R, ideal 1_R)) else found)

coneliftSecants = method(Options => centred)
atCentres(coneliftSecants, "-k", (I, flags, single, o) -> secants(I, {"secant"} | flags, single, o))

coneliftInnerSecants = method(Options => centred)
atCentres(coneliftInnerSecants, "-k", (I, flags, single, o) -> secants(I, {"secant", "--inner"} | flags, single, o))

coneliftLines = method(Options => centred)
atCentres(coneliftLines, null, (I, flags, single, o) -> inRing({I}, {"lines"} | flags, o))

coneliftFibre = method(Options => running | {CentreSeed => null})
coneliftFibre(Ideal, Thing, Thing) := o -> (I, centres, point) -> (
    R := checkGrading ring I;
    through := centreFlags(R, point);
    if #through != 1 or not match("^--centre=", first through) then refuse "a fibre passes through one point, by its coordinates";
    words := {"fibre", replace("^--centre=", "--through=", first through)} | centreFlags(R, centres);
    (answerOf({I}, words, o))#"clLength")

coneliftFibreOver = method(Options => running)
coneliftFibreOver(Ideal, Ideal, Thing) := o -> (I, J, centres) -> (
    flags := centreFlags(checkGrading ring I, centres);
    if ring J =!= ring I then refuse "all ideals must be in the ring of the problem";
    if any(flags, flag -> match("=random", flag)) then refuse "the centres of a fibre over an ideal cannot be random";
    base := (answerOf({J}, {"project"} | flags, o))#"clIdeal";
    answer := answerOf({I}, {"fibre", "--over=" | commas append(base_*, 0)} | flags, o);
    apply(("clLength", "clBaseMultiplicity", "clK0", "clPredictedLength"), name -> answer#name))

coneliftImage = method(Options => listing | {DegreeLimit => null})
coneliftImage(Ideal, RingMap) := o -> (I, f) -> (
    (R, S) := (checkGrading ring I, checkRing source f);
    if target f =!= R or coefficientRing S =!= coefficientRing R
    then refuse "the map must go to the ring of the ideal, from a ring over the same field";
    taken(S, "grevlex", o, (answerOf({I}, {"image", "--map=" | neutralText(R, apply(gens S, y -> f y))}, o))#"clIdeal"))
coneliftImage RingMap := o -> f -> coneliftImage(ideal 0_(target f), f, o)
coneliftImage(Ideal, Matrix) := o -> (I, forms) -> coneliftImage(I, flatten entries forms, o)
coneliftImage(Ideal, List) := o -> (I, forms) -> (
    R := checkRing ring I;
    if #forms == 0 or not all(forms, f -> instance(f, R) or f === 0) then refuse "the forms must be in the ring of the ideal";
    coneliftImage(I, map(R, indexedRing(coefficientRing R, #forms, "y"), apply(forms, f -> f * 1_R)), o))

coneliftJoin = method(Options => listing)
coneliftJoin Ideal := o -> I -> coneliftJoin(I, 2, o)
coneliftJoin(Ideal, ZZ) := o -> (I, k) -> (checkGrading ring I; inRing({I}, {"join", "-k" | toString k}, o))
coneliftJoin(Ideal, Ideal) := o -> (I, J) -> (checkGrading ring I; inRing({I, J}, {"join"}, o))

coneliftGb = method(Options => running)
coneliftGb Ideal := o -> I -> (
    order := orderName checkRing ring I;
    if order === null
    then refuse "the monomial order must be GRevLex, Lex or two blocks {k, n-k} of GRevLex, without weights";
    taken(ring I, order, o, (answerOf({I}, {"gb", "--order=" | order}, o))#"clIdeal"))

coneliftRadical = method(Options => listing)
coneliftRadical Ideal := o -> I -> (checkRing ring I; inRing({I}, {"radical"}, o))

saturation = (I, flags, o) -> (
    answer := answerOf({I}, {"saturate"} | flags, o);
    (taken(ring I, "grevlex", o, answer#"clIdeal"), answer#"clIndex"))

coneliftSaturate = method(Options => listing)
coneliftSaturate Ideal := o -> I -> (checkGrading ring I; saturation(I, {}, o))
coneliftSaturate(Ideal, Ideal) := o -> (I, J) -> saturation(I, {"--by=" | idealText(checkRing ring I, J)}, o)
coneliftSaturate(Ideal, RingElement) := o -> (I, f) -> coneliftSaturate(I, ideal f, o)

-- The ring in t over a field, and its element with these coefficients, constant term first.
lineOver = memoize(K -> K(monoid [getSymbol "t"]))
univariate = (K, numbers) -> (S := lineOver K; 0_S + sum(#numbers, i -> numbers#i * S_0^i))

coneliftComponents = method(Options => listing | {WithPoints => false})
coneliftComponents Ideal := o -> I -> (
    R := checkRing ring I;
    (K, wanted) := (coefficientRing R, isSet(o, WithPoints));
    answer := answerOf({I}, {"components"}, o);
    primes := taken(R, "grevlex", o, answer#"clComponents");
    if not wanted then primes else apply(primes, answer#"clPoints", (P, parts) -> if #parts == 0 then 1 : P
        else (P, univariate(K, parts#0), apply(parts#1, c -> univariate(K, c)), univariate(K, parts#2))))

coneliftHilbert = method(Options => running)
coneliftHilbert Ideal := o -> I -> (
    checkGrading ring I;
    answer := answerOf({I}, {"hilbert"}, o);
    hashTable {
        "dimension" => answer#"clDimension",
        "degree" => answer#"clDegree",
        "numerator" => univariate(QQ, answer#"clNumerator"),
        "polynomial" => (1/answer#"clPolynomialDenominator") * univariate(QQ, answer#"clPolynomial")})

coneliftBetti = method(Options => running)
coneliftBetti Ideal := o -> I -> (
    checkGrading ring I;
    rows := (answerOf({I}, {"betti"}, o))#"clBetti";
    new BettiTally from flatten for j to #rows - 1 list
        for i to #(rows#j) - 1 list if rows#j#i == 0 then continue else (i, {i + j}, i + j) => rows#j#i)

coneliftMake = method()
coneliftMake(String, List) := (family, arguments) -> (
    made := evaluated output({"make", family} | (toString \ arguments), {});
    if not made#?"I" then refuse "the program gave no ideal";
    moved(indexedRing(QQ, numgens ring made#"I", "x"), made#"I"))

beginDocumentation()

doc ///
Node
  Key
    Conelift
    "coneliftProgram"
  Headline
    projections, secants, images, radicals and Groebner bases by conelift
  Description
    Text
      This package runs the program conelift, which computes modulo many primes and proves its answers over
      @TO QQ@. The program is the string {\tt coneliftProgram}. That starts as the configuration option
      {\tt "program"}, else the environment variable {\tt CONELIFT}, else {\tt "conelift"} on the path.

      The ring is a polynomial ring over @TO QQ@ or a prime field. It has the standard grading and the generators are
      homogeneous, unless a function says otherwise. A centre is a list or a vector of coordinates, a matrix with a
      point in each row or column, an ideal of linear forms, or one of {\tt "random"}, {\tt "random:N"} and
      {\tt "random-on"}.
  Subnodes
    coneliftPei
    coneliftProject
    coneliftSecants
    coneliftInnerSecants
    coneliftLines
    coneliftMultiple
    coneliftFibre
    coneliftFibreOver
    coneliftClever
    coneliftImage
    coneliftJoin
    coneliftGb
    coneliftRadical
    coneliftComponents
    coneliftSaturate
    coneliftHilbert
    coneliftBetti
    coneliftMake
    ThreadCount
    TimeLimit
    MemoryLimit
    CentreSeed
    TargetRing
    WithPoints
    [coneliftBetti, Verify]
    [coneliftClever, MinimalGenerators]
    [coneliftImage, DegreeLimit]
Node
  Key
    coneliftPei
  Headline
    the partial elimination ideals at a centre
  Usage
    coneliftPei(I, p)
    coneliftPei(I, p, k)
  Inputs
    I:Ideal
    p:
      a centre, or a list of centres
    k:ZZ
  Outputs
    :List
      $K_0, K_1, \dots$, up to the first that equals all later ones or to $K_k$, extended to the ring of I
  Description
    Text
      With several centres, the scheme is projected from all but the last, and the chain is taken at the last.
    Example
      R = QQ[a,b,c,d];
      cubic = minors(2, matrix {{a,b,c}, {b,c,d}});
      coneliftPei(cubic, {1,0,0,1})
      (chain, f) = coneliftPei(cubic, {-1/2,3,0,5}, TargetRing => true)
Node
  Key
    coneliftProject
  Headline
    the image under the projection from some centres
  Usage
    coneliftProject(I, p)
  Inputs
    I:Ideal
    p:
      a centre, or a list of centres
  Outputs
    :Ideal
      the ideal of the image, extended to the ring of I
  Description
    Example
      R = QQ[a,b,c,d];
      cubic = minors(2, matrix {{a,b,c}, {b,c,d}});
      coneliftProject(cubic, {0,1,0,0}, ThreadCount => 1, TimeLimit => 60)
Node
  Key
    coneliftSecants
  Headline
    the secant cones and secant loci at a centre
  Usage
    coneliftSecants(I, p)
    coneliftSecants(I, p, k)
  Inputs
    I:Ideal
    p:
      a centre off the scheme
    k:ZZ
  Outputs
    :List
      the pairs (cone, locus) for $k = 1, 2, \dots$ while $K_{k-1}$ is not (1)
  Description
    Text
      With k, the result is that pair alone. Past the chain both of its ideals are (1).
    Example
      R = QQ[a,b,c,d];
      cubic = minors(2, matrix {{a,b,c}, {b,c,d}});
      coneliftSecants(cubic, {1,0,0,1}, 2)
Node
  Key
    coneliftInnerSecants
  Headline
    the secant cones and secant loci at a point of the scheme
  Usage
    coneliftInnerSecants(I, p)
    coneliftInnerSecants(I, p, k)
  Inputs
    I:Ideal
    p:
      a centre on the scheme
    k:ZZ
  Outputs
    :List
      the pairs (cone, locus) for $k = 2, 3, \dots$ while the cone has a line
  Description
    Text
      The cone is the closure of the lines through p, outside the tangent cone, that meet the scheme in length at least
      $k-1$ away from p. With k, the result is that pair alone. Past the end both of its ideals are (1).
    Example
      R = QQ[a,b,c,d];
      cubic = minors(2, matrix {{a,b,c}, {b,c,d}});
      coneliftInnerSecants(cubic, {1,0,0,0}, 2)
Node
  Key
    coneliftLines
  Headline
    the lines in a scheme through a point of it
  Usage
    coneliftLines(I, p)
  Inputs
    I:Ideal
    p:
      a centre on the scheme
  Outputs
    :Ideal
      that of the cone of those lines, or (1) if there are none
  Description
    Example
      R = QQ[a,b,c,d];
      coneliftLines(ideal(a*d-b*c), {1,0,0,0})
Node
  Key
    coneliftMultiple
  Headline
    the loci of the long fibres of a projection
  Usage
    coneliftMultiple(I, p)
    coneliftMultiple(I, p, k)
  Inputs
    I:Ideal
    p:
      a centre or a list of centres, whose span misses the scheme
    k:ZZ
  Outputs
    :List
      for $k = 1, 2, \dots$ the radical ideal of the points whose fibre has length at least k, while there are any
  Description
    Text
      The ideals are extended to the ring of I. With k, the result is that ideal alone, or (1).
    Example
      R = QQ[a,b,c,d];
      cubic = minors(2, matrix {{a,b,c}, {b,c,d}});
      coneliftMultiple(cubic, {1,0,0,1}, 2)
Node
  Key
    coneliftFibre
  Headline
    the length of a fibre of a projection
  Usage
    coneliftFibre(I, p, q)
  Inputs
    I:Ideal
    p:
      a centre, or a list of centres
    q:
      the coordinates of a point
  Outputs
    :ZZ
      the length of the scheme in the span of the centres and q
  Description
    Example
      R = QQ[a,b,c,d];
      cubic = minors(2, matrix {{a,b,c}, {b,c,d}});
      coneliftFibre(cubic, {1,0,0,1}, {1,0,0,0})
Node
  Key
    coneliftFibreOver
  Headline
    both sides of the formula for the multiplicity of a fibre
  Usage
    coneliftFibreOver(I, J, p)
  Inputs
    I:Ideal
    J:Ideal
    p:
      a centre or a list of centres, not random
  Outputs
    :Sequence
      $e_0(R/(I+qR))$, $e_0(S/(K_0+q))$, $k_0$, and $(k_0+1) e_0(S/(K_0+q))$
  Description
    Text
      S is the ring of the linear forms that vanish on the centres, q the intersection of J with S, and $k_0$ the last k
      with $K_k$ inside $K_0+q$. If all are, the last two numbers are -1.
    Example
      R = QQ[a,b,c,d];
      cubic = minors(2, matrix {{a,b,c}, {b,c,d}});
      coneliftFibreOver(cubic, ideal(b,c), {1,0,0,1})
Node
  Key
    coneliftClever
  Headline
    the table of a clever decomposition
  Usage
    coneliftClever(I, p)
  Inputs
    I:Ideal
    p:
      a list of two centres, whose line misses the scheme
  Outputs
    :List
      the rows of the table of the sums $K_l + K'_k$, extended to the ring of I
  Description
    Text
      The list is empty unless the scheme is the intersection of its cones with these vertices.
    Example
      R = QQ[a,b,c,d];
      coneliftClever(ideal(a^2-c*d, b^2-c^2-d^2), {{1,0,0,0}, {0,1,0,0}})
Node
  Key
    coneliftImage
  Headline
    the image under a rational map
  Usage
    coneliftImage(I, f)
    coneliftImage f
  Inputs
    I:Ideal
      zero by default
    f:{RingMap,List,Matrix}
      a map to the ring of I by forms of one degree, or those forms
  Outputs
    :Ideal
      that of the closure of the image of the scheme, in the source of f or in a new ring
  Description
    Text
      With {\tt DegreeLimit => d}, the result is the ideal that the elements of degree at most d generate.
    Example
      R = QQ[s,t];
      coneliftImage(ideal 0_R, {s^3, s^2*t, s*t^2, t^3})
Node
  Key
    coneliftJoin
  Headline
    a secant variety, or the join of two schemes
  Usage
    coneliftJoin I
    coneliftJoin(I, k)
    coneliftJoin(I, J)
  Inputs
    I:Ideal
    k:ZZ
      the number of copies, 2 by default
    J:Ideal
  Outputs
    :Ideal
  Description
    Example
      R = QQ[a,b,c,d,e];
      coneliftJoin minors(2, matrix {{a,b,c,d}, {b,c,d,e}})
Node
  Key
    coneliftGb
  Headline
    the reduced Groebner basis
  Usage
    coneliftGb I
  Inputs
    I:Ideal
      which need not be homogeneous, in a ring whose order is GRevLex, Lex, or two blocks of GRevLex
  Outputs
    :Ideal
      generated by the basis, which @TO gb@ does not compute again
  Description
    Example
      R = QQ[x,y, MonomialOrder => Lex];
      coneliftGb ideal(x^2+y^2-1, 2*x*y-1/3)
Node
  Key
    coneliftRadical
  Headline
    the radical of an ideal
  Usage
    coneliftRadical I
  Inputs
    I:Ideal
      which need not be homogeneous
  Outputs
    :Ideal
  Description
    Example
      R = QQ[a,b,c];
      coneliftRadical ideal((a^2-2*c^2)^2, b^3)
Node
  Key
    coneliftComponents
  Headline
    the minimal primes of an ideal, and the coordinates of its points
  Usage
    coneliftComponents I
  Inputs
    I:Ideal
      which need not be homogeneous
  Outputs
    :List
      the minimal primes over the coefficient field, by falling dimension and then by rising degree
  Description
    Text
      With {\tt WithPoints => true}, each entry is a sequence that begins with the prime. If it has dimension 0, then f, a
      list v and d follow, all in one variable t, and its points are v/d at the roots of f. For a rational point f is t,
      and v and d are constant. The points are projective if all generators are homogeneous in the standard grading, and
      otherwise affine.
    Example
      R = QQ[x,y,z];
      three = ideal((x^2-x*z-z^2)*(x-2*z), y-z);
      coneliftComponents three
      last coneliftComponents(three, WithPoints => true)
Node
  Key
    coneliftSaturate
  Headline
    the saturation of an ideal, and its index
  Usage
    coneliftSaturate I
    coneliftSaturate(I, J)
  Inputs
    I:Ideal
    J:{Ideal,RingElement}
      the ideal of all variables by default; with it, neither need be homogeneous
  Outputs
    :Sequence
      $I : J^\infty$, and the least m with $I : J^m = I : J^{m+1}$
  Description
    Example
      R = QQ[a,b,c];
      coneliftSaturate(ideal(a^2*b, a^3*c), a)
Node
  Key
    coneliftHilbert
  Headline
    the dimension, degree, Hilbert series and Hilbert polynomial
  Usage
    coneliftHilbert I
  Inputs
    I:Ideal
  Outputs
    :HashTable
      the projective dimension, the degree, the numerator of the series in lowest terms, and the polynomial
  Description
    Example
      R = QQ[a,b,c,d];
      cubic = minors(2, matrix {{a,b,c}, {b,c,d}});
      coneliftHilbert cubic
Node
  Key
    coneliftBetti
  Headline
    the graded Betti table
  Usage
    coneliftBetti I
  Inputs
    I:Ideal
  Outputs
    :BettiTally
      that of a minimal free resolution of the quotient ring
  Description
    Example
      R = QQ[a,b,c,d];
      coneliftBetti minors(2, matrix {{a,b,c}, {b,c,d}})
Node
  Key
    coneliftMake
  Headline
    a well-known variety or system
  Usage
    coneliftMake(family, arguments)
  Inputs
    family:String
      scroll, veronese, segre, grassmannian, minors, pfaffians, ci, cyclic or katsura
    arguments:List
      the numbers and flags that the command {\tt conelift make} takes after it
  Outputs
    :Ideal
      of a new ring over @TO QQ@
  Description
    Example
      coneliftMake("minors", {2, 3, "--symmetric"})
///

functions = select(value \ sort unique values Conelift.Dictionary, f -> instance(f, MethodFunctionWithOptions))

-- The page of a function covers all its methods.
undocumented flatten apply(append(functions, coneliftMake), f -> toList methods f)

scan({
    (ThreadCount, "the number of threads; by default one for each core"),
    (TimeLimit, "the seconds after which a run stops, or a string such as \"15m\""),
    (MemoryLimit, "the bytes above which a run stops, or a string such as \"4G\""),
    (CentreSeed, "the seed of the random centres"),
    (TargetRing, "whether to give ideals of the target's ring, in a pair with the map from that ring"),
    (WithPoints, "whether to give the coordinates of the components that are points"),
    (Verify, "whether to prove the answer over QQ"),
    (MinimalGenerators, "whether to give minimal generators in place of Groebner bases"),
    (DegreeLimit, "the degree up to which the equations of an image are found")},
    (name, headline) -> document {
        Key => (if package name === Conelift then {name} else {})
            | for f in functions list if (options f)#?name then [f, name] else continue,
        Headline => headline})

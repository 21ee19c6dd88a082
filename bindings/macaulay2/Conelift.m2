newPackage(
    "Conelift",
    Version => "0.1.0",
    Authors => {{Name => "the conelift developers"}},
    Headline => "partial elimination ideals, secant cones, radicals and Groebner bases by conelift",
    Keywords => {"Interfaces"},
    Configuration => {"program" => ""})

export {"coneliftPei", "coneliftProject", "coneliftSecants", "coneliftRadical", "coneliftGb", "TargetRing"}
exportMutable {"coneliftProgram"}

coneliftProgram = first select(
    {(options Conelift).Configuration#"program", getenv "CONELIFT", "conelift"}, name -> name != "")

-- Running the program

refuse = reason -> error("conelift: " | reason)

checkRing = R -> (
    if not instance(R, PolynomialRing) then refuse "the ring must be a polynomial ring, and not a quotient ring";
    K := coefficientRing R;
    if K =!= QQ and not (instance(K, QuotientRing) and ambient K === ZZ and isPrime char K)
    then refuse "the coefficients must be QQ or a prime field ZZ/p";
    if not isCommutative R or (options R).WeylAlgebra =!= {} then refuse "the ring must be commutative";
    if numgens R == 0 then refuse "the ring must have a variable";
    if (options R).Inverses or any(gens R, x -> x < 1_R) then refuse "the monomial order must be global";
    R)

checkGrading = R -> (
    if any(degrees checkRing R, d -> d != {1}) then refuse "all variables must have degree 1";
    R)

-- Takes an ideal to a ring with as many variables, by their positions.
moved = (R, I) -> (map(R, ring I, gens R)) I

-- conelift never sees the caller's names.
neutral = I -> moved((coefficientRing ring I)(monoid [Variables => numgens ring I]), I)

commas = items -> demark(", ", toString \ items)

centreFlag = (R, centre) -> (
    if instance(centre, Ideal) then (
        if ring centre =!= R then refuse "the ideal of a centre must be in the ring of the problem";
        return "--centre-ideal=" | commas (neutral centre)_*);
    K := coefficientRing R;
    coordinate := c -> (
        if instance(c, ZZ) or instance(c, QQ) then c
        else if instance(c, K) or instance(c, R) and liftable(c, K) then lift(c, K)
        else refuse "the coordinates of a centre must be in the coefficient field");
    if not instance(centre, List) then refuse "a centre is a list of coordinates or an ideal";
    "--centre=" | commas(coordinate \ centre))

-- One word for the shell, whatever the text holds.
quoted = text -> "'" | concatenate apply(characters text, c -> if c == "'" then "'\\''" else c) | "'"

-- Runs statements in a dictionary of their own, so that they bind none of the caller's symbols.
evaluated = statements -> (
    saved := dictionaryPath;
    private := new Dictionary;
    dictionaryPath = {private, Core.Dictionary, OutputDictionary};
    loaded := try (value statements; true) else false;
    dictionaryPath = saved;
    answer := hashTable apply(pairs private, (name, s) -> name => value s);
    if not loaded or not answer#?"clProved" or answer#"clProved" =!= true
    then refuse "the program gave no proved answer";
    answer)

-- The values that conelift's answer binds, by name.
answerOf = (I, words) -> (
    if not instance(coneliftProgram, String) then refuse "coneliftProgram must be a string";
    J := neutral I;
    problem := concatenate(
        commas gens ring J, newline, toString char ring J, newline, commas append(J_*, 0), newline);
    folder := first lines get "!folder=$(mktemp -d) && cd -- \"$folder\" && pwd || echo failed";
    if folder#0 != "/" then refuse "cannot make a temporary folder";
    (folder | "/in") << problem << close;
    place := quoted folder;
    command := demark(" ", quoted \ join({coneliftProgram}, words, {"-q", "--format=m2", "--input-format=plain", "-"}));
    exitStatus := run concatenate(command, " <", place, "/in >", place, "/out 2>", place, "/err");
    (statements, message) := (get(folder | "/out"), get(folder | "/err"));
    run("rm -rf -- " | place);
    if exitStatus != 0 then error("conelift failed: " | message);
    evaluated statements)

-- The functions

projection = (command, key, I, centres, inTarget) -> (
    R := checkGrading ring I;
    if instance(centres, Ideal) or not any(centres, c -> instance(c, List) or instance(c, Ideal))
    then centres = {centres};
    words := prepend(command, apply(centres, centre -> centreFlag(R, centre)));
    answer := answerOf(I, if inTarget then words else append(words, "--ambient"));
    into := S -> if instance(answer#key, List) then apply(answer#key, K -> moved(S, K)) else moved(S, answer#key);
    if not inTarget then return into R;
    forms := (moved(R, answer#"clCoordinates"))_*;
    y := getSymbol "y";
    S := (coefficientRing R)(monoid [Variables => #forms, VariableBaseName => y]);
    (into S, map(R, S, forms)))

coneliftPei = method(Options => {TargetRing => false})
coneliftPei(Ideal, List) :=
coneliftPei(Ideal, Ideal) := o -> (I, centres) -> projection("pei", "clIdeals", I, centres, o.TargetRing)

coneliftProject = method(Options => {TargetRing => false})
coneliftProject(Ideal, List) :=
coneliftProject(Ideal, Ideal) := o -> (I, centres) -> projection("project", "clIdeal", I, centres, o.TargetRing)

secants = (I, centre, flags) -> (
    R := checkGrading ring I;
    answer := answerOf(I, {"secant", centreFlag(R, centre)} | flags);
    apply(answer#"clCones", answer#"clLoci", (C, L) -> (moved(R, C), moved(R, L))))

coneliftSecants = method()
coneliftSecants(Ideal, List) :=
coneliftSecants(Ideal, Ideal) := (I, centre) -> secants(I, centre, {})
coneliftSecants(Ideal, List, ZZ) :=
coneliftSecants(Ideal, Ideal, ZZ) := (I, centre, k) -> (
    found := secants(I, centre, {"-k" | toString k});
    if #found == 0 then (ideal 1_(ring I), ideal 1_(ring I)) else first found)

coneliftRadical = method()
coneliftRadical Ideal := I -> moved(checkRing ring I, (answerOf(I, {"radical"}))#"clIdeal")

-- conelift's name for the monomial order.
orderName = R -> (
    blocks := select(toList (options R).MonomialOrder, b -> b#0 =!= MonomialSize and b#0 =!= Position);
    blocks = select(blocks, b -> b#1 =!= {} and b#1 =!= 0);
    plain := all(blocks, b -> b#0 === GRevLex and all(b#1, weight -> weight == 1));
    if plain and #blocks == 1 then "grevlex"
    else if plain and #blocks == 2 then "elim:" | toString(#(blocks#0#1))
    else if all(blocks, b -> b#0 === Lex) then "lex"
    else refuse "the monomial order must be GRevLex, Lex or two blocks {k, n-k} of GRevLex, without weights")

coneliftGb = method()
coneliftGb Ideal := I -> (
    R := checkRing ring I;
    G := ideal compress gens moved(R, (answerOf(I, {"gb", "--order=" | orderName R}))#"clIdeal");
    forceGB gens G;
    G)

beginDocumentation()

doc ///
Node
  Key
    Conelift
    "coneliftProgram"
  Headline
    partial elimination ideals, secant cones, radicals and Groebner bases by conelift
  Description
    Text
      This package runs the program conelift, which computes modulo many primes and proves its answers over
      @TO QQ@. The program is the string {\tt coneliftProgram}. That starts as the configuration option
      {\tt "program"}, else the environment variable {\tt CONELIFT}, else {\tt "conelift"} on the path.

      The ring is a polynomial ring over @TO QQ@ or a prime field. All functions but @TO coneliftGb@ and
      @TO coneliftRadical@ need the standard grading and homogeneous generators. A centre is the list of its
      coordinates, or an ideal of linear forms that vanish at it alone.
  Subnodes
    coneliftPei
    coneliftProject
    coneliftSecants
    coneliftRadical
    coneliftGb
Node
  Key
    coneliftPei
    (coneliftPei, Ideal, List)
    (coneliftPei, Ideal, Ideal)
    [coneliftPei, TargetRing]
    TargetRing
  Headline
    the partial elimination ideals at a centre
  Usage
    coneliftPei(I, p)
  Inputs
    I:Ideal
    p:{List,Ideal}
      a centre, or a list of centres
    TargetRing => Boolean
      whether to give ideals of the target's ring, together with the map from that ring to the ring of I
  Outputs
    :List
      $K_0, K_1, \dots$, up to the first that equals all later ones, extended to the ring of I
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
    (coneliftProject, Ideal, List)
    (coneliftProject, Ideal, Ideal)
    [coneliftProject, TargetRing]
  Headline
    the image under the projection from some centres
  Usage
    coneliftProject(I, p)
  Inputs
    I:Ideal
    p:{List,Ideal}
      a centre, or a list of centres
    TargetRing => Boolean
      whether to give an ideal of the target's ring, together with the map from that ring to the ring of I
  Outputs
    :Ideal
      the ideal of the image, extended to the ring of I
  Description
    Example
      R = QQ[a,b,c,d];
      coneliftProject(minors(2, matrix {{a,b,c}, {b,c,d}}), {0,1,0,0})
Node
  Key
    coneliftSecants
    (coneliftSecants, Ideal, List)
    (coneliftSecants, Ideal, Ideal)
    (coneliftSecants, Ideal, List, ZZ)
    (coneliftSecants, Ideal, Ideal, ZZ)
  Headline
    the secant cones and secant loci at a centre
  Usage
    coneliftSecants(I, p)
    coneliftSecants(I, p, k)
  Inputs
    I:Ideal
    p:{List,Ideal}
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
      coneliftSecants(minors(2, matrix {{a,b,c}, {b,c,d}}), {1,0,0,1}, 2)
Node
  Key
    coneliftRadical
    (coneliftRadical, Ideal)
  Headline
    the radical of an ideal
  Usage
    coneliftRadical I
  Inputs
    I:Ideal
  Outputs
    :Ideal
  Description
    Example
      R = QQ[a,b,c];
      coneliftRadical ideal((a^2-2*c^2)^2, b^3)
Node
  Key
    coneliftGb
    (coneliftGb, Ideal)
  Headline
    the reduced Groebner basis
  Usage
    coneliftGb I
  Inputs
    I:Ideal
      in a ring whose order is GRevLex, Lex, or two blocks of GRevLex
  Outputs
    :Ideal
      generated by the basis, which @TO gb@ does not compute again
  Description
    Example
      R = QQ[x,y, MonomialOrder => Lex];
      coneliftGb ideal(x^2+y^2-1, 2*x*y-1/3)
///

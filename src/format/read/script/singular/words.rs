//! The words of Singular that passing over a statement has to know.

/// Commands and standard procedures that change no name and no ring. They are told from those of other libraries.
pub(super) const COMMON: &str = "attrib bareiss betti bigint char char_series charstr cleardenom close coef coeffs \
    contract dbprint defined deg degree delete det diff dim division eliminate ERROR extgcd facstd factorize fetch fglm \
    find finduni for fprintf freemodule gcd gen groebner highcorner hilb homog ideal if imap indepSet insert int interred \
    intersect intmat intvec jacob jet kbase kernel koszul lead leadcoef leadexp leadmonom lift liftstd list listvar lres \
    matrix maxideal memory minAssChar minAssGTZ minbase minor minres module modulo monitor mres mstd mult nameof names \
    ncols npars nres nrows number nvars open option ord ordstr par pardeg parstr poly preimage prime primdecGTZ primdecSY \
    print printf prune qhweight quotient radical random rank reduce regularity res resultant return ring ringlist rvar \
    sat simplify size slimgb sortvec sprintf sres status std stdfglm stdhilb string subst system syz trace transpose type \
    typeof var variables varstr vdim vector wedge weight while write";

/// Procedures of the standard libraries that may leave another ring current.
pub(super) const KEEP_A_RING: &str = "JMarkedScheme awalk1_tmp awalk2 cgs frandwalk fwalk gwalk katsura lft_vf \
    orbit_variety prwalk pwalk rel_orbit_variety relative_orbit_variety rwalk twalk";

/// Commands that may assign names which the statement does not show.
pub(super) const UPSETTING: &str = "alias fetchall getdump imapall keepring killall mapall";

/// The libraries that come with Singular. Their procedures assign no name of their caller's.
pub(super) const LIBRARIES: &str = "\
    absfact ainvar aksaka alexpoly algebra all arcpoint arnoldclassify arr assprimeszerodim autgradalg bfun \
    bimodules brillnoether brnoeth central chern cimonom cisimplicial classify classify2 classify_aeq \
    classifyceq classifyci classifyMapGerms combinat compregb conelift control crypto curveInv curvepar \
    customstd decodegb decomp deflation deform deRham difform divisors dmod dmodapp dmodideal dmodloc \
    dmodvar dummy elim ellipticcovers enumpoints equising ffmodstd ffsolve findifs finitediff finvar fpadim \
    fpalgebras fpaprops freegb general gfan gitfan gkdim gmspoly gmssing GND goettsche graal gradedModules \
    graphics grobcov groups grwalk hdepth hess hnoether hodge homolog hyperel inout integralbasis interval \
    intprog invar involut jacobson JMBTest JMSConst kskernel KVequiv latex lejeune linalg locnormal lrcalc \
    makedbm mathml matrix maxlike methods moddiq modnormal modstd modular modules modwalk mondromy \
    monomialideal mprimdec mregular multigrading ncalg ncall ncdecomp ncfactor ncfrac ncHilb nchilbert \
    nchomolog ncloc ncModslimgb ncpreim ncrat nctools nets nfmodstd nfmodsyz noether normal normaliz ntsolve \
    numerAlg numerDecom olga orbitparam parallel paraplanecurves perron pfd phindex pointid poly polybori \
    polyclass polylib polymake presolve primdec primdecint primitiv puiseuxexpansions purityfiltration \
    qhmoduli qmatrix random ratgb realclassify realizationMatroids realrad recover redcgs reesclos \
    resbinomial resgraph resjung resolve resources reszeta ring ringgb rinvar rootisolation rootsmr rootsur \
    rstandard rwalk sagbi sagbigrob schreyer schubert sets sheafcoh signcond sing sing4ti2 SingularityDBM \
    solve spcurve spectrum standard stanleyreisner stratify surf surf_jupyter surfacesignature surfex swalk \
    symodstd systhreads tasks tateProdCplxNegGrad teachstd template toric triang tropical tropicalNewton tst \
    VecField weierstr zeroset";

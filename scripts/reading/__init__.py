"""Random Singular and Macaulay2 scripts, and what their own systems make of them."""

"""A second route for small grids: the axioms of a run, unrolled round by round, with no lemma."""

"""How a corrector of particles is made, from learners' errors and from pseudo-errors."""

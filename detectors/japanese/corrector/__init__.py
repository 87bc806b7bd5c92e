"""The corrector of particles: a lattice of options, their features, and a CRF over them."""

"""How an English model is made: learners' confusions, pseudo-errors, and the fitting."""

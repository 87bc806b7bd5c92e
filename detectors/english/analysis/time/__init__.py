"""When each clause takes place, and what says so."""

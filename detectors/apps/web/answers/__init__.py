"""What the page asks for, where no one call of a database or a checker gives it."""

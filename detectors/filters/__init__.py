"""Which findings the writer does not want to see."""

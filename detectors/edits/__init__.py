"""How a text differs from its correction, and the formats in which that is written down."""

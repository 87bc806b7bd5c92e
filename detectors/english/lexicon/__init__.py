"""Word lists. What the corpus can tell, such as which verbs take `to`, is counted and not listed."""


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())

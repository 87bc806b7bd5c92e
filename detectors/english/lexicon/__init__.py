"""Word lists. What the corpus can tell, such as which verbs take `to`, is counted instead."""


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())

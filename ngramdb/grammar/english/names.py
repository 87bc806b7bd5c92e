"""The English relations and their labels. Their order is part of the database's format."""

from ngramdb.grammar.relations import End, Relation

_NOUNS = ("NOUN", "PROPN")
_NOMINALS = (*_NOUNS, "PRON")
_VERBS = ("VERB", "AUX")

PREPOSITIONS = """
    of by about above across after against along among around as at before behind below beneath
    beside between beyond despite during for from in inside into like near off on onto outside over
    per since through throughout to toward towards under until upon via with within without
""".split()  # noqa: SIM905

_COMPLEMENTS = ("to", "-ing", "that", "wh-", "adjective", "infinitive")
PATTERNS = (
    *("no object", *_COMPLEMENTS),
    *("object", *(f"object + {each}" for each in _COMPLEMENTS)),
    *("two objects", "passive", "noun"),
)
NOTHING, TO, ING, THAT, WH, ADJECTIVE, INFINITIVE, WITH_OBJECT = range(8)
TWO_OBJECTS, PASSIVE, NOUN = range(14, 17)

_ASPECTS = ("", " progressive", " perfect", " perfect progressive")
FORMS = (
    *(tense + aspect for tense in ("present", "past", "future", "modal") for aspect in _ASPECTS),
    *("base form", "present participle", "past participle"),
)
FIRST_FORM = len(PATTERNS)

TIME_ADVERBS = """
    ago already always currently ever just lately later never now nowadays often once recently
    sometimes soon still then today tomorrow tonight usually yesterday yet
""".split()  # noqa: SIM905
POINTERS = ("last", "next", "this", "every")
TIMES = (
    *("since + a date", "since + a clause", "for + a duration", "in + a date"),
    *(f"{word} + a period" for word in POINTERS),
    *TIME_ADVERBS,
)
FIRST_TIME = FIRST_FORM + len(FORMS)
SINCE_DATE, SINCE_CLAUSE, FOR_DURATION, IN_DATE, FIRST_POINTER = range(FIRST_TIME, FIRST_TIME + 5)

LABELS = (*PATTERNS, *FORMS, *TIMES)

RELATIONS = (
    Relation("object", End(_VERBS, "objects of {}"), End(_NOMINALS, "verbs with {} as object")),
    Relation("subject", End(_VERBS, "subjects of {}"), End(_NOMINALS, "verbs with {} as subject")),
    Relation("modifier", End(_NOUNS, "adjectives before {}"), End(("ADJ",), "nouns after {}")),
    Relation("compound", End(_NOUNS, "nouns before {}"), End(_NOUNS, "compounds that {} begins")),
    Relation("adverb", End((*_VERBS, "ADJ"), "adverbs with {}"), End(("ADV",), "what {} modifies")),
    Relation("particle", End(_VERBS, "particles after {}"), End(("ADP",), "verbs before {}")),
    Relation("pattern", End(_VERBS, "what follows {}"), End(labels=PATTERNS)),
    Relation("form", End(_VERBS, "forms of {}"), End(labels=FORMS)),
    Relation("time", End(labels=FORMS), End(labels=TIMES)),
    *(
        Relation(
            word,
            End((*_VERBS, *_NOUNS, "ADJ"), f"{{}} {word} …"),
            End((*_NOMINALS, "VERB"), f"… {word} {{}}"),
        )
        for word in PREPOSITIONS
    ),
)
OBJECT, SUBJECT, MODIFIER, COMPOUND, ADVERB, PARTICLE, PATTERN, FORM, TIME, OF = range(10)

"""Classes of verbs, and of the words that govern them."""

from detectors.english.lexicon import words

MODALS = words("can could will would shall should may might must ca wo 'll cannot")
SUBORDINATORS = words("that if because although though while whereas whether unless")
WITHOUT_APOSTROPHE = words("cant wont dont doesnt didnt isnt arent wasnt couldnt im ive thats")

# They may take the subjunctive: `We ask that he stay`.
MANDATIVES = words("""
    suggest recommend insist demand require request propose ask urge order advise prefer move
    mandate stipulate direct decree intend desire specify suggestion recommendation requirement
    proposal condition insistence essential important necessary vital crucial imperative critical
    desirable advisable appropriate lest
""")
# What follows them may be unreal: `if I were`, `I wish it were`.
UNREAL = words("if unless though wish suppose imagine whether rather")
# What they report may still be true: `Galileo showed that the Earth moves`.
REPORTING = words("""
    say tell show find prove discover learn teach explain argue claim note state report write
    conclude suggest believe know realize realise think understand reveal demonstrate confirm add
    observe indicate announce warn hear read agree decide remember mention
""")
# They take an object and a bare infinitive: `She made him go`.
BARE_CAUSATIVES = words("make let")
PERCEPTION = words("see hear watch feel notice observe")
# They take an object and `to`: `She wants him to go`.
OBJECT_CONTROL = words("""
    allow ask want tell enable encourage force cause advise persuade invite permit urge teach
    remind require expect need convince motivate lead inspire warn order
""")
# They take an object and `from`: `It stops him from going`.
PREVENTING = words("prevent stop prohibit discourage hinder deter")
# `To` after them belongs to them, and not to the verb before: `look forward to`.
ADVERBS_BEFORE_PREPOSITIONS = words("forward close closer prior due")
# Seldom progressive.
STATIVES = words("""
    know believe want need like love hate prefer understand belong consist contain own seem mean
    depend exist resemble deserve possess agree remember cost matter
""")
# They have no passive.
INTRANSITIVES = words("""
    happen occur die exist appear disappear arrive come become belong consist depend emerge arise
    rise fall go remain seem result stay live suffer succeed sleep laugh cry agree disagree
    graduate rely lack
""")
# Participles that are in use as prepositions, conjunctions or adjectives after `be`.
STATE_PARTICIPLES = words("gone agreed fallen risen")

# The dictionary lacks these spellings, or puts a rarer one first.
SPELLINGS: dict[str, dict[str, tuple[str, ...]]] = {
    "broadcast": {"VBD": ("broadcast", "broadcasted"), "VBN": ("broadcast", "broadcasted")},
    "burn": {"VBN": ("burned", "burnt")},
    "dream": {"VBN": ("dreamed", "dreamt")},
    "fit": {"VBD": ("fit", "fitted"), "VBN": ("fitted", "fit")},
    "forecast": {"VBD": ("forecast", "forecasted"), "VBN": ("forecast", "forecasted")},
    "get": {"VBN": ("got", "gotten")},
    "leap": {"VBD": ("leapt", "leaped"), "VBN": ("leapt", "leaped")},
    "learn": {"VBN": ("learned", "learnt")},
    "lie": {"VBN": ("lain", "lied")},
    "light": {"VBN": ("lit", "lighted")},
    "prove": {"VBN": ("proved", "proven")},
    "quit": {"VBN": ("quit",)},
    "strike": {"VBN": ("struck", "stricken")},
    "wake": {"VBD": ("woke", "waked"), "VBN": ("woken", "waked")},
}

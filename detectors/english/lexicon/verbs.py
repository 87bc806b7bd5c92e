"""Classes of verbs, and of the words that govern them."""

from detectors.english.lexicon import words

MODALS = words("can could will would shall should may might must ca wo 'll cannot")
BEFORE_NOT = {"can": "ca", "will": "wo", "shall": "sha"}
CONTRACTIONS = {"'m": ["am"], "'re": ["are"], "'ve": ["have"], "'ll": ["will"]}
CONTRACTIONS |= {"'s": ["is", "has"], "'d": ["would", "had"]}
SUBORDINATORS = words("that if because although though while whereas whether unless")

# They may take the subjunctive: `We ask that he stay`.
MANDATIVES = words("""
    suggest recommend insist demand require request propose ask urge order advise prefer move
    mandate stipulate direct decree intend desire specify suggestion recommendation requirement
    proposal condition insistence essential important necessary vital crucial imperative critical
    desirable advisable appropriate lest
""")
# What follows them may be unreal: `if I were`, `I wish it were`.
UNREAL = words("if unless though wish suppose imagine whether rather")
# They take an object and a bare infinitive: `She made him go`.
TAKE_BARE = words("make let help see hear watch feel notice observe")
# Seldom progressive.
STATIVES = words("""
    know believe want need like love hate prefer understand belong consist contain own seem mean
    depend exist resemble deserve possess agree remember cost matter
""")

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

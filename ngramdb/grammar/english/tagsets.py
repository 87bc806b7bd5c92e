"""The Penn tags with their usual classes, and what other English tagsets call them."""

_BY_CLASS = {
    "ADJ": "JJ JJR JJS AFX",
    "ADP": "IN RP",
    "ADV": "RB RBR RBS WRB",
    "AUX": "MD",
    "CCONJ": "CC",
    "DET": "DT PDT",
    "INTJ": "UH",
    "NOUN": "NN NNS",
    "NUM": "CD LS",
    "PART": "POS TO",
    "PRON": "EX PRP PRP$ WDT WP WP$",
    "PROPN": "NNP NNPS ADD",
    "PUNCT": ". , : `` '' -LRB- -RRB- HYPH NFP",
    "SYM": "$ SYM",
    "VERB": "VB VBD VBG VBN VBP VBZ",
    "X": "FW GW",
}
_CLASSES = {tag: word_class for word_class, tags in _BY_CLASS.items() for tag in tags.split()}
TAGS = frozenset(_CLASSES)

# TreeTagger's, which Sketch Engine uses too, those of CLAWS 5 and 7, and the open classes.
_OTHER_NAMES = {
    "NN": "NN0 NN1 NNT1 NOUN",
    "NNS": "NN2 NNT2",
    "NNP": "NP NP0 NP1 PROPN",
    "NNPS": "NPS NP2",
    "PRP": "PP PNP PNX",
    "PRP$": "PP$ PPZ DPS APPGE",
    "DT": "AT0 DT0 AT AT1",
    "JJ": "AJ0 ADJ",
    "JJR": "AJC",
    "JJS": "AJS JJT",
    "RB": "AV0 RR ADV",
    "VB": "VV VH VVI VERB",
    "VBP": "VVP VHP VVB VV0",
    "VBD": "VVD VHD",
    "VBG": "VVG VHG",
    "VBN": "VVN VHN",
    "VBZ": "VVZ VHZ",
    "MD": "VM0 VM",
    "CC": "CJC",
    "CD": "CRD MC",
    "IN": "IN/that II",
    ".": "SENT",
}
_PENN = {name: tag for tag, names in _OTHER_NAMES.items() for name in names.split()}


def translate(tag: str) -> tuple[str, str] | None:
    """The usual class and the Penn tag for a tag of a set that we know.

    >>> translate("VVD"), translate("NN2"), translate("Ncms")
    (('VERB', 'VBD'), ('NOUN', 'NNS'), None)
    """
    penn = _PENN.get(tag, tag)
    return (_CLASSES[penn], penn) if penn in _CLASSES else None

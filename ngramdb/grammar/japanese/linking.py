"""The relations in tagged Japanese sentences. A noun with a case particle depends on the next
predicate that can take it. A verbal noun, such as 勉強 in 勉強する, stands for the whole verb."""

from ngramdb.grammar.relations import EDGE, End, Links, Relation, Roles, link
from ngramdb.runtime.jit import kernel, leaf, signed

_CASES = ("を", "が", "に", "と", "より", "で", "へ", "から", "まで")
_NOUNS = ("NOUN", "PROPN", "PRON")
_PREDICATES = ("VERB", "ADJ", "NOUN")
RELATIONS = (
    *(Relation(c, End(_PREDICATES, f"…{c}{{}}"), End(_NOUNS, f"{{}}{c}…")) for c in _CASES),
    Relation("の", End(_NOUNS, "…の{}"), End(_NOUNS, "{}の…")),
    Relation("modifier", End(_NOUNS, "adjectives before {}"), End(("ADJ",), "nouns after {}")),
    Relation("compound", End(_NOUNS, "nouns before {}"), End(_NOUNS, "compounds that {} begins")),
    Relation("adverb", End(_PREDICATES, "adverbs with {}"), End(("ADV",), "what {} modifies")),
)
_WO, _GA, _NI, _TO, _YORI = range(5)
_NO, _MODIFIER, _COMPOUND, _ADVERB_OF = range(len(_CASES), len(RELATIONS))

_NOUN, _VERBAL_NOUN, _ADVERBIAL_NOUN, _STEM, _SUFFIX, _TITLE, _FORMAL_NOUN = range(1, 8)
_VERB, _SURU, _VOICE, _ADJECTIVE, _ADVERB, _NA, _COPULA, _TOPIC, _PAUSE, _STOP = range(8, 18)
_INFLECTED_ADJECTIVE, _BRACKET, _OTHER, _CASE = range(18, 22)
"""A particle's role is _CASE plus its relation."""
_FARTHEST = 25

_BY_TAG = {
    "名詞-サ変接続": _VERBAL_NOUN,
    "名詞-形容動詞語幹": _STEM,
    "名詞-接尾": _SUFFIX,
    "名詞-副詞可能": _ADVERBIAL_NOUN,
    "名詞-数": _FORMAL_NOUN,
    "名詞-非自立": _FORMAL_NOUN,
    "動詞-自立": _VERB,
    "動詞-接尾": _VOICE,
    "形容詞-自立": _ADJECTIVE,
    "助詞-係助詞": _TOPIC,
    "記号-読点": _PAUSE,
    "記号-句点": _STOP,
    "記号-括弧開": _BRACKET,
    "記号-括弧閉": _BRACKET,
}
_TITLES = frozenset(["さん", "ちゃん", "くん", "君", "様", "氏", "たち", "達", "ら"])


def role_of(form: str, lemma: str, word_class: str, tag: str) -> int:
    """`tag` is IPADIC's."""
    if tag == "助詞-連体化":
        return _CASE + _NO
    if lemma in _CASES and tag in ("助詞-格助詞-一般", "助詞-副助詞"):
        return _CASE + _CASES.index(lemma)
    if tag == "助動詞" and lemma in ("だ", "です"):
        return _NA if form == "な" else _COPULA
    parts = tag.split("-")
    role = _BY_TAG.get("-".join(parts[:2])) or {"名詞": _NOUN, "副詞": _ADVERB}.get(
        parts[0], _OTHER
    )
    if role == _VERB and lemma in ("する", "できる", "出来る"):
        return _SURU
    if role == _ADJECTIVE and form != lemma:
        return _ADVERB if form.endswith("く") else _INFLECTED_ADJECTIVE
    return _TITLE if role == _SUFFIX and lemma in _TITLES else role


@leaf
def _is_nominal(roles: Roles, at: int) -> bool:
    return _NOUN <= roles[at] <= _FORMAL_NOUN


@leaf
def _noun_before(roles: Roles, at: int) -> int:
    """The noun that ends just before a place, or -1. A suffix is only the end of a noun."""
    at -= 1 + (roles[at - 1] == _BRACKET)
    at -= roles[at] == _TITLE
    return at if _NOUN <= roles[at] <= _STEM else -1


@leaf
def _noun_after(roles: Roles, at: int) -> int:
    """The head of the run of nouns that starts just after a place, or -1."""
    end = at + 1
    while _is_nominal(roles, end) and end < at + _FARTHEST:
        end += 1
    head = _noun_before(roles, end) if end > at + 1 else -1
    return head if head > at and roles[end] != _NA else -1


@leaf
def _predicate(roles: Roles, start: int, relation: int) -> int:
    """The word that the particle or adverb at `start` depends on, or -1 where that is unsure."""
    takes_adjective = relation in (_GA, _NI, _TO, _YORI, _ADVERB_OF)
    for at in range(start + 1, start + _FARTHEST):
        role = roles[at]
        if role in (EDGE, _STOP, _COPULA, _CASE + relation) or (role == _PAUSE and at > start + 1):
            break
        if role in (_VERB, _SURU):
            # A passive or a causative has other particles than its verb.
            is_compound = role == _SURU and roles[at - 1] == _VERBAL_NOUN
            return -1 if roles[at + 1] == _VOICE else at - is_compound
        is_adjective = role in (_ADJECTIVE, _INFLECTED_ADJECTIVE)
        is_adjective |= role == _STEM and roles[at + 1] in (_NA, _COPULA)
        before_noun = role == _ADJECTIVE and _noun_after(roles, at) >= 0
        before_noun |= role == _STEM and roles[at + 1] == _NA and _noun_after(roles, at + 1) >= 0
        is_next = at == start + 1 and relation in (_GA, _ADVERB_OF)
        if is_adjective and (is_next or not before_noun):
            return at if takes_adjective else -1
    return -1


@kernel
def find_links(roles: Roles, links: Links) -> None:
    for at in range(len(roles)):
        role, head, dependent = signed(roles[at]), -1, at
        if role >= _CASE:
            relation, dependent = role - _CASE, _noun_before(roles, at)
            head = _noun_after(roles, at) if relation == _NO else _predicate(roles, at, relation)
        elif role == _ADJECTIVE or (role == _STEM and roles[at + 1] == _NA):
            relation, head = _MODIFIER, _noun_after(roles, at + (role == _STEM))
        elif role == _ADVERB:
            relation, head = _ADVERB_OF, _predicate(roles, at, _ADVERB_OF)
        elif _NOUN <= role <= _VERBAL_NOUN and _NOUN <= roles[at + 1] <= _ADVERBIAL_NOUN:
            relation, head = _COMPOUND, at + 1
        if head >= 0 and dependent >= 0:
            link(links, relation, head, dependent)

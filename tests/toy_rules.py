"""Rules whose findings are known in advance, to test all that lies around the real ones."""

import re

import pytest

from detectors import Evidence, Finding, catalogue
from detectors.rule import Rule, Thresholds

LOADED = []
MESSAGES = {"en": "Write “{}”.", "ja": "「{}」と書きます。"}


def detector(rule, *errors):
    def load(context):
        LOADED.append((rule, context.domain))
        return lambda document: [
            Finding(
                *found.span(),
                text=found[0],
                rule=rule,
                message=MESSAGES[context.messages].format(right),
                suggestions=(right,),
                confidence=confidence,
                evidence=(Evidence(found[0], "occurrences", 2), Evidence(right, "occurrences", 80)),
                category=category,
            )
            for wrong, right, confidence, category in errors
            for found in re.finditer(wrong, document.passage.text)
        ]

    return load


agreement = detector(
    "agreement",
    (r"(?<=[Hh]e )go\b", "goes", 0.9, "VERB:SVA"),
    (r"(?<=it )do\b", "does", 0.3, "VERB:SVA"),
)
paper_agreement = detector("agreement", (r"\bhome\b", "homes", 0.9, "VERB:SVA"))
tense = detector("tense", (r"(?<=day she )go\b", "went", 0.95, "VERB:TENSE"))
article = detector(
    "article",
    (r"(?<=to )(park|\ufffc)", "the park", 0.6, "DET"),
    (r"the Kyoto", "Kyoto", 0.9, "DET"),
    (r"go hiking", "go on a hike", 0.5, "DET"),
)
register = detector("register", ("gonna", "going to", 0.9, "OTHER"))
particle = detector("particle", ("が(?=表示し)", "を", 0.9, "PART"))

RULES = (
    Rule("agreement", "en", "paper", "", f"{__name__}:paper_agreement"),
    Rule("agreement", "en", "default", "", f"{__name__}:agreement", Thresholds(0.8, 0.5, 0.2)),
    Rule("tense", "en", "default", "", f"{__name__}:tense"),
    Rule("article", "en", "default", "", f"{__name__}:article", Thresholds(0.8, 0.5, 0.2)),
    Rule("register", "en", "default", "", f"{__name__}:register", needs_domain=True),
    Rule("particle", "ja", "default", "", f"{__name__}:particle"),
)


@pytest.fixture(autouse=True)
def toy_rules(monkeypatch, tmp_path):
    monkeypatch.setattr(catalogue, "RULES", RULES)
    monkeypatch.chdir(tmp_path)
    LOADED.clear()

"""`ngramdb tag`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ngramdb.commands.options import EncodingOption
from ngramdb.runtime.terminal import print_json, print_table, printable

if TYPE_CHECKING:
    from ngramdb.grammar.tagging import TaggedWord

Sentence = Sequence["TaggedWord"]


def tag(
    file: Annotated[str, typer.Argument(metavar="[FILE]", help="By default standard input.")] = "-",
    lang: Annotated[
        Literal["en", "ja"] | None, typer.Option(help="The text's language. Detected by default.")
    ] = None,
    tokenized: Annotated[
        bool, typer.Option("--tokenized", help="Read a sentence a line, with spaced tokens.")
    ] = False,
    encoding: EncodingOption = None,
    output: Annotated[
        Literal["text", "conllu", "json"],
        typer.Option("--format", help="With json, one token a line."),
    ] = "text",
) -> None:
    """Show the lemma, the class and the tag that a build gives each word of a text."""
    from ngramdb.grammar.language import load_grammar
    from ngramdb.grammar.readings import TAGGERS
    from ngramdb.grammar.tagging import tag_text, tag_tokenized
    from ngramdb.text import decoding, prose
    from ngramdb.text.language import load_language, looks_japanese

    if tokenized or file == "-":
        text, lines = decoding.read_text(file, encoding, lang), False
    else:
        found = prose.extract(Path(file).read_bytes(), file, encoding, lang)
        text, lines = found.text, found.lines
    code = lang or ("ja" if looks_japanese(text) else "en")
    tools = load_grammar(code), load_language(code)
    sentences = tag_tokenized(*tools, text) if tokenized else tag_text(*tools, text, lines)
    for number, sentence in enumerate(sentences, 1):
        if output == "json":
            for word, _, (lemma, word_class, fine, _) in sentence:
                record = {"word": word, "lemma": lemma, "class": word_class, "tag": fine}
                print_json(record | {"sentence": number, "tagger": TAGGERS[code]})
        elif output == "conllu":
            print(printable("\n".join(_conllu(number, sentence))), end="\n\n")
        else:
            rows = [(word.text, *word.reading[:3]) for word in sentence]
            print_table(["word", "lemma", "class", "tag"], rows)
            print()


def _conllu(number: int, sentence: Sentence) -> Iterator[str]:
    """With no tree, so the columns for one are empty."""
    ends = [word.start + len(word.text) for word in sentence]
    spaced = [*(end < word.start for end, word in zip(ends, sentence[1:], strict=False)), True]
    forms = ["".join(word.text.split()) for word in sentence]  # A line may break inside a word.
    yield f"# sent_id = {number}"
    yield f"# text = {''.join(f + ' ' * s for f, s in zip(forms, spaced, strict=True)).rstrip()}"
    for place, (form, word, is_spaced) in enumerate(zip(forms, sentence, spaced, strict=True), 1):
        notes = "_" if is_spaced else "SpaceAfter=No"
        yield "\t".join([str(place), form, *word.reading[:3], *"____", notes])

"""`ngramdb mix`."""

from typing import Annotated

import typer

import ngramdb
from ngramdb.commands import DatabaseOption, FormatOption
from ngramdb.errors import InputError
from ngramdb.runtime import print_json, print_table


def mix(
    domain: Annotated[str, typer.Option(metavar="NAME", help="The domain that is mixed into.")],
    against: Annotated[str, typer.Option(metavar="NAME", help="The domain that is mixed in.")],
    db: DatabaseOption = None,
    sentences: Annotated[
        int, typer.Option(min=2, metavar="N", help="How many sentences in all.")
    ] = 10_000,
    share: Annotated[float, typer.Option(metavar="X", help="The part that is mixed in.")] = 0.1,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Fixes the sample.")] = 0,
    output: FormatOption = "text",
) -> None:
    """Mix one domain's sentences into another's, and measure how well `register` finds them."""
    from detectors.evaluation import mixing as experiment

    if not 0 < share < 1:
        raise InputError(f"--share is {share}. Give a number between 0 and 1.")
    with ngramdb.open(db) as database:
        outcome = experiment.mix(database, domain, against, sentences, share, seed)
        fingerprint = database.fingerprint
    scores, table = outcome.scores(), outcome.contingency()
    test = experiment.chi_squared(table)
    mixed = sum(verdict.mixed_in for verdict in outcome.verdicts)
    if output == "json":
        print_json(
            {
                "domain": domain,
                "against": against,
                "sentences": len(outcome.verdicts),
                "mixed_in": mixed,
                "methods": {
                    method: {"precision": score.precision, "recall": score.recall, "f1": score.f1}
                    for method, score in scores.items()
                },
                "contingency": table,
                "chi_squared": test[0] if test else None,
                "p": test[1] if test else None,
                "fingerprint": fingerprint,
            }
        )
        return
    print(f"{len(outcome.verdicts):,} sentences, {mixed:,} mixed in. Fingerprint {fingerprint}\n")
    print_table(
        ["method", "found", "false alarms", "missed", "precision", "recall", "F1"],
        [[name, *score, score.precision, score.recall, score.f1] for name, score in scores.items()],
    )
    print()
    print_table(
        [f"has a run unseen in {domain}", f"0 or 1 in {against}", "2 or more"],
        [["mixed in", *table[0]], ["original", *table[1]]],
    )
    if test:
        print(f"\nchi-squared {test[0]:.1f}, 1 degree of freedom, p = {test[1]:.2g}")
    else:
        print("\nNo chi-squared test: a row or a column is empty. Try more --sentences.")

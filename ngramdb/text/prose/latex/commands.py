"""What common macros and environments mean to a reader.

A signature lists arguments: `[` may be absent, `{` is unread, and `T` is read as text.
"""

import re


def _each(signature: str, names: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), signature)


INLINE = {
    **_each(
        "T",
        """emph textbf textit textsl textsc textsf textrm textup textmd textnormal text underline
        uline ul hl mbox fbox hbox centerline alert structure MakeUppercase enquote added
        textsubscript""",
    ),
    **_each("[{T", "textcolor colorbox href hyperlink hypertarget raisebox scalebox rotatebox"),
    **_each("[[T", "hyperref makebox framebox"),
    **_each("[[[{T", "parbox"),
    **_each("{[{T", "multicolumn multirow resizebox"),
    **_each("[T{", "replaced"),
}
"""Their text is part of the sentence around them."""

HEADINGS = _each(
    "[T",
    """title subtitle part chapter section subsection subsubsection paragraph subparagraph caption
    subcaption frametitle framesubtitle keywords""",
) | {"captionof": "{[T"}

PASSAGES = _each("[T", "abstract")
"""Their text is paragraphs of its own."""

NOTES = _each("[T", "footnote footnotetext thanks marginpar endnote")
"""Their text is read after its paragraph."""

SILENT = {
    **_each(
        "",
        """bf it em sl sc sf rm bfseries itshape slshape scshape sffamily rmfamily upshape mdseries
        normalfont tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge
        noindent indent centering raggedright raggedleft protect relax xspace sloppy fussy hfill
        unskip ignorespaces leavevmode selectfont nobreak allowbreak makeatletter makeatother qed
        qedhere pause iftrue else fi - / @ !""",
    ),
    **_each("[", "footnotemark linebreak nolinebreak pagebreak nopagebreak"),
    **_each(
        "[{",
        """label index glossary nocite vspace hspace color phantom sout st xout deleted todo
        pagestyle thispagestyle pagenumbering selectlanguage""",
    ),
    **_each("{{", "setlength addtolength setcounter addtocounter fontsize markboth"),
    **_each("{{{", "addcontentsline definecolor"),
}
"""The sentence reads on without them."""

BREAKS = {
    **_each(
        "",
        """par maketitle tableofcontents listoffigures listoftables appendix newpage clearpage
        cleardoublepage bigskip medskip smallskip vfill hline toprule midrule bottomrule and
        frontmatter mainmatter backmatter""",
    ),
    **_each(
        "[{[",
        """documentclass usepackage RequirePackage input include includegraphics bibliography
        bibliographystyle addbibresource author date address affiliation institute email cline
        lstinputlisting verbatiminput lstset tikzset hypersetup graphicspath""",
    ),
    **_each("{[{[", "newtheorem"),
    **_each("[", "item"),
    **_each(
        "{[[{",
        "newcommand renewcommand providecommand DeclareRobustCommand DeclareMathOperator",
    ),
    **_each("{[[{{", "newenvironment renewenvironment lstnewenvironment"),
    **_each("{{{", "NewDocumentCommand RenewDocumentCommand"),
}
"""No sentence runs across them."""

PRIMITIVE_DEFINITIONS = frozenset({"def", "gdef", "edef", "xdef"})

SPACES = frozenset({" ", ",", ";", ":", "\t", "quad", "qquad", "space", "enspace"})
LINE_BREAKS = frozenset({"\\", "newline", "tabularnewline"})
TYPEWRITER = frozenset({"tt", "ttfamily"})
ACCENTS = frozenset("'`\"^~=.cHkbdruv")
SYMBOLS = frozenset(
    {*"&$%#_{}", "oe", "OE", "ae", "AE", "aa", "AA", "o", "O", "ss", "l", "L", "i", "ldots", "dots"}
    | {"textendash", "textemdash", "textquoteleft", "textquoteright", "textellipsis"}
    | {"textquotedblleft", "textquotedblright"}
)
CITATION = re.compile(r"[A-Za-z]*[Cc]ite[A-Za-z]*")
BRACKETED_CITATIONS = frozenset({"citep", "Citep", "parencite", "autocite", "footcite"})

RAW_MACROS = frozenset({"verb", "Verb", "lstinline", "mintinline", "url", "path", "href"})
"""In their first argument, `%`, `$` and `\\` are ordinary characters."""

VERBATIM = re.compile(
    r".*(?:[Vv]erbatim|[Cc]ode|listing|minted).*|alltt|comment|filecontents|S(?:input|output)"
)
FORMULAS = re.compile(
    r"equation|(?:fl|x|xx)?align(?:at)?|gather|multline|(?:IEEE|sub)?eqnarray|d?math|displaymath"
    r"|subequations|shorthand"
)
UNREAD = re.compile(
    r".*picture|tikzcd|axis|algorithm(?:ic|2e)?|thebibliography|tabbing|otherlanguage|CCSXML|array"
)
LISTS = re.compile(r"itemize|enumerate|description|list|compact.*|keywords?|IEEEkeywords")
TABLES = re.compile(r"tabular[xy]?|longtable|tabu|supertabular")
PROSE = re.compile(
    r"document|abstract|quot(?:e|ation)|verse|center|flush(?:left|right)|figure|table|theorem"
    r"|lemma|proof|corollary|proposition|definition|remark|example|itemize|enumerate|description"
)
"""These take no argument in braces."""

SHORTHANDS = {
    **dict.fromkeys(("be", "beq", "bea", "beqa"), ("begin", "shorthand")),
    **dict.fromkeys(("ee", "eeq", "eea", "eeqa"), ("end", "shorthand")),
}
"""Customary names for an equation's ends, often defined in another file.

They pair only with each other, since `\\ee` inside a formula may well be Euler's number.
"""

import pytest

from ngramdb.errors import InputError
from ngramdb.text.prose import extract, from_text
from tests.prose import blocks


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\documentclass{article}\title{A}\hyphenation{b}\begin{document}c\end{document}d", "A|c"),
        (r"\section*[short]{A \emph{b}}\label{s:a} c \textbf{d {\it e}}", "A b|c d e"),
        ("a % it are\n  b%\nc\r\n\r\nd % e\r\n\r\nf 5\\% g", "a bc|d|f 5% g"),
        (r"Let $x$ and \(y\) be $a$$b$, or $\text{if $z$ are}$.", "Let X and X be XX, or X."),
        (
            "So\n\\begin{align*}\n y = a x,\n\\end{align*}\nwhere \\[ a \\] Next",
            "So X, where X|Next",
        ),
        ("$$ a x. $$ \\begin{math} a \\end{math}", "X.|X"),
        (r"\def\bq{\begin{gather}}\newcommand{\eq}{\end{gather}} a \bq y are \eq b", "a X b"),
        (r"a \be y are \ee b \begin{equation} \ee^x are \end{equation}", "a X b X"),
        (r"In Fig.~\ref{a} and \eqref{b}, \citet[p.~3]{c} agree.", "In Fig. X and X, X agree."),
        (r"Nets~\cite{a} are used in \cite{b} \citep[see][]{c}.", "Nets (X) are used in X (X)."),
        (r"Run \verb|a % $|, \lstinline{b}, \texttt{it are} or {\tt it are}.", "Run X, X, X or X."),
        (r"See \url{a%20b} or \href{a%20b}{the site}.", "See X or the site."),
        ("a\n\\begin{lstlisting}[x]\nit are $ {\n\\end{lstlisting}\nb", "a|b"),
        (r"\lstnewenvironment{py}{}{} \begin{py} it are $ \end{py} b", "b"),
        (r"\MakeShortVerb{\|} Use |it are $| here", "X Use X here"),
        (r"\begin{tikzpicture} \draw it are; \end{tikzpicture} \iffalse $ \fi a", "a"),
        (r"\begin{mine}{arg} y = a x \end{mine} \begin{claim}[name] a $x=1$ \end{claim}", "a X"),
        (r"\newcommand{\a}[1]{it are #1}\newenvironment{b}{\begin{c}}{\end{c}} d", "d"),
        (r"Our \method{} and \SI{3}{\meter} are \unknown[a]{it are}.", "Our X and X are X."),
        ("A\\footnote{B\\footnote{C}.} is\nhere.\n\nD", "A is here.|B.|C|D"),
        (r"\begin{itemize}[nosep]\item a \item[b] c\end{itemize}", "a|c"),
        (r"\begin{tabular}{>{$}l<{$}|c} \hline a & b \\[2pt] c & d \end{tabular}", "a|b|c|d"),
        (r"\begin{figure}[ht]\includegraphics[width=3cm]{a b}\caption{c}\end{figure}", "c"),
        (
            r"``Caf\'e'' --- na\"{\i}ve Stra\ss e\ldots{} \& Co.\ it's",
            "“Café” — naïve Straße… & Co. it's",
        ),
        (r"2\textsuperscript{nd} H\textsubscript{2}O\textsuperscript{4} a", "2nd H2O a"),
        (r"\abstract{a}\begin{document}b \abstract{c} d\end{document}", "a|b|c|d"),
        (r"\let\ifdraft\iffalse \newcommand{\hide}{\iffalse} a", "a"),
        ("\\iffalse \\ifx\\a\\b $ \\else { \\fi % \\fi\n \\iff $ \\else a \\fi b", "a b"),
        (r"She \sout{go} goes \textcolor{red}{home}.", "She goes home."),
        (r"これは\LaTeXで書いた\emph{文}です。", "これはXで書いた文です。"),
    ],
)
def test_reading(source, expected):
    assert blocks(from_text(source, "latex")) == expected


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("a\nIt costs $5.\n\nAnd $6.", r"a\.tex, line 2: this \$ has no partner"),
        ("\\begin{equation} a", r"line 1: this \\begin\{equation\} has no partner"),
        ("\n\n\\emph{a", r"line 3: this \{ has no partner"),
        ("\\begin{verbatim} a", r"no \\end\{verbatim\} closes this"),
        ("{" * 101, "nested over 100"),
    ],
)
def test_what_would_hide_the_rest_of_a_file_is_refused(source, words):
    with pytest.raises(InputError, match=words):
        extract(source.encode(), "a.tex")


def test_the_deepest_nesting_is_read():
    assert blocks(from_text(r"\section{" * 100 + "a" + "}" * 100, "latex")) == "a"

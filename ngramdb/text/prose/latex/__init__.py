"""LaTeX. What is not known to be prose stands for a word, or is left unread."""

from ngramdb.text.prose.latex.reading import read

"""From bytes to tokens: decoding, prose out of markup, and one tokeniser a language."""

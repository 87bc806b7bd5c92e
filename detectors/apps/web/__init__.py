"""The web page, the JSON API and the LanguageTool API that `ngramdb serve` offers."""

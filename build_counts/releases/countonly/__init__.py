"""From rows of counts to the files of a count-only database."""

"""The edit tagger: a small network that says of each word what a teacher would do with it."""
